programs += {'net': ['edits', 'expressions']}
