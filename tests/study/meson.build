programs += {'study': ['sweep']}
