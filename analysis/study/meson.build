analysis_sources += files(
  'evaluation.c',
  'quantity.c',
  'scenario-evaluation.c',
  'scenario.c',
  'sweep-default.c',
  'sweep-range.c',
  'sweep-table.c',
  'sweep.c',
)
