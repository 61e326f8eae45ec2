programs += {'simulation': ['game', 'simulate']}
