programs += {'simulation': ['game', 'simulate', 'times']}
