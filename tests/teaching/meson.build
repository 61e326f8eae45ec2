programs += {'teaching': ['exercises', 'lessons']}
