programs += {'draw': ['export', 'paint', 'plot', 'scene']}
