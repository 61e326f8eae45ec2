programs += {'markov': ['figures', 'hard', 'stopping', 'threads']}
