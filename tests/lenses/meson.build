programs += {'lenses': ['bounds', 'decomposition', 'exact', 'structure', 'sweep']}
