programs += {'lenses': ['bounds', 'decomposition', 'exact', 'figures', 'projection', 'structure', 'sweep']}
