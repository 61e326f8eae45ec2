programs += {'base': ['lp']}
