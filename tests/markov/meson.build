programs += {'markov': ['figures', 'general', 'hard', 'stopping', 'threads']}
