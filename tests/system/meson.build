programs += {'system': ['features', 'firing', 'origins']}
