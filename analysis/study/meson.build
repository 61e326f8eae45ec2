analysis_sources += files(
  'sweep-default.c',
  'sweep-range.c',
  'sweep-table.c',
  'sweep.c',
)
