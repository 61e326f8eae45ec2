programs += {'lenses': ['bounds', 'decomposition', 'exact', 'figures', 'projection', 'results', 'structure', 'sweep', 'working', 'teaching']}
