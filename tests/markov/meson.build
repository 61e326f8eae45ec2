programs += {'markov': ['figures', 'hard', 'threads']}
