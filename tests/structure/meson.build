programs += {'structure': ['classes', 'liveness', 'semiflows']}
