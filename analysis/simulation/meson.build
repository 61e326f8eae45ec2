analysis_sources += files(
  'batches.c',
  'clocks.c',
  'convergence.c',
  'dependencies.c',
  'estimates.c',
  'game.c',
  'replications.c',
  'simulation.c',
  'statistics.c',
  'trajectory.c',
  'warnings.c',
  'weighted-sampler.c',
)
