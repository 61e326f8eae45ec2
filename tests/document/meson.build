programs += {'document': ['aliases', 'editing', 'files', 'random-edits', 'readouts', 'repeating', 'scheduler']}
