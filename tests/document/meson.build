programs += {'document': ['aliases', 'editing', 'files', 'random-edits', 'readouts', 'scheduler']}
