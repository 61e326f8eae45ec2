analysis_sources += files(
  'batch-means.c',
  'controls.c',
  'estimation.c',
  'regression.c',
  'runs.c',
  'stopping.c',
)
