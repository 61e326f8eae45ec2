programs += {'document': ['editing', 'files', 'random-edits', 'readouts', 'scheduler']}
