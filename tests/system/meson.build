programs += {'system': ['firing']}
