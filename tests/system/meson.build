programs += {'system': ['features', 'firing', 'origins', 'unfolding', 'varying-arcs']}
