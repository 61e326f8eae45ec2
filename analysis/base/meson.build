analysis_sources += files(
  'counting-sort.c',
  'csv.c',
  'digraph.c',
  'error.c',
  'heap.c',
  'integer.c',
  'job.c',
  'memory-budget.c',
  'parallel.c',
  'shortest-paths.c',
  'strong-components.c',
  'text.c',
  'union-find.c',
)
subdir('lp')
