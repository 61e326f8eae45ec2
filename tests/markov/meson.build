programs += {'markov': ['figures', 'general', 'hard', 'passage', 'stopping', 'threads']}
