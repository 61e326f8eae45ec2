programs += {'decomposition': ['any-net', 'estimate', 'projection']}
