analysis_sources += files(
  'builder.c',
  'cache.c',
  'compile.c',
  'diagnostics.c',
  'drawable.c',
  'features.c',
  'firing.c',
  'node-set.c',
  'origins.c',
  'system.c',
  'timing.c',
  'witness.c',
)
