analysis_sources += files(
  'error.c',
  'graph.c',
  'integer.c',
  'job.c',
  'lp/certificate.c',
  'lp/lp.c',
  'memory-budget.c',
  'parallel.c',
  'text.c',
)
