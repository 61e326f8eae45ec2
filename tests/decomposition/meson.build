programs += {'decomposition': ['estimate', 'projection']}
