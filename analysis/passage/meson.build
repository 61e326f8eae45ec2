analysis_sources += files(
  'absorption.c',
  'chains.c',
  'close-loop.c',
  'critical-path.c',
  'curves.c',
  'ending.c',
  'passage.c',
  'region.c',
  'samples.c',
  'sampling.c',
)
