programs += {'formats': ['colours', 'export', 'greatspn', 'import', 'layout', 'native', 'other-tools']}
