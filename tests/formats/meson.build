programs += {'formats': ['export', 'import', 'layout', 'native']}
