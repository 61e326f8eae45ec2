programs += {'states': ['space']}
