analysis_sources += files(
  'absorption.c',
  'chains.c',
  'close-loop.c',
  'critical-path.c',
  'curves.c',
  'ending.c',
  'measure.c',
  'passage.c',
  'region.c',
  'samples.c',
  'sampling.c',
)
