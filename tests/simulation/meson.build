programs += {'simulation': ['estimation', 'game', 'simulate', 'times']}
