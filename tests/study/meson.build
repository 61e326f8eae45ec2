programs += {'study': ['advice', 'evaluation', 'optimisation', 'scenarios', 'sensitivity', 'sweep']}
