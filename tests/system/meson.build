programs += {'system': ['features', 'firing', 'origins', 'varying-arcs']}
