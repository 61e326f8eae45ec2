analysis_sources += files(
  '../markov/derivatives.c',
  '../markov/solvers/poisson.c',
  'evaluation.c',
  'quantity.c',
  'scenario-evaluation.c',
  'scenario.c',
  'sensitivity.c',
  'sweep-default.c',
  'sweep-range.c',
  'sweep-table.c',
  'sweep.c',
)
