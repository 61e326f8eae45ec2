programs += {'draw': ['export', 'legibility', 'paint', 'plot', 'scene']}
