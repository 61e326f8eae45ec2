analysis_sources += files(
  'builder.c',
  'cache.c',
  'compile.c',
  'diagnostics.c',
  'drawable.c',
  'firing.c',
  'node-set.c',
  'system.c',
  'witness.c',
)
