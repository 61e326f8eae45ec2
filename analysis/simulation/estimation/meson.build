analysis_sources += files(
  'batch-means.c',
  'controls.c',
  'elasticities.c',
  'estimation.c',
  'finite-differences.c',
  'likelihood-ratio.c',
  'linearisation.c',
  'other-classes.c',
  'regression.c',
  'runs.c',
  'stopping.c',
)
