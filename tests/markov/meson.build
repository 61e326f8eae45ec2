programs += {'markov': ['figures', 'general', 'hard', 'passage', 'stopping', 'product-form', 'threads']}
