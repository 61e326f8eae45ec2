analysis_sources += files(
  'behaviour.c',
  'components.c',
  'enabling-index.c',
  'ergodicity.c',
  'explore.c',
  'packing.c',
  'space.c',
  'unboundedness.c',
)
