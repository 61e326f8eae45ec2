programs += {'teaching': ['lessons']}
