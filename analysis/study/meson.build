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
analysis_sources += files(
  'advice/candidates.c',
  'advice/net-change.c',
  'advice/ranking.c',
  'comparison/contrasts.c',
  'comparison/experiment.c',
  'comparison/paired-runs.c',
  'optimisation/designs.c',
  'optimisation/optimisation.c',
  'optimisation/problem.c',
)
