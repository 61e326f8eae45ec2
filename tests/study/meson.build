programs += {'study': ['evaluation', 'sweep']}
