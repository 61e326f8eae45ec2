programs += {'system': ['firing', 'origins']}
