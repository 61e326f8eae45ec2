programs += {'study': ['evaluation', 'sensitivity', 'sweep']}
