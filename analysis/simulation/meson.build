analysis_sources += files(
  'batches.c',
  'clocks.c',
  'common-race.c',
  'convergence.c',
  'dependencies.c',
  'estimates.c',
  'game.c',
  'histograms.c',
  'replications.c',
  'simulation.c',
  'statistics.c',
  'target.c',
  'trajectory.c',
  'warnings.c',
  'weighted-sampler.c',
)
subdir('estimation')
