programs += {'formats': ['export', 'greatspn', 'import', 'layout', 'native', 'other-tools']}
