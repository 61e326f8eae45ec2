programs += {'base': ['lp', 'text']}
