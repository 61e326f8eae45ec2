analysis_sources += files(
  'basis.c',
  'certificate.c',
  'elimination.c',
  'exact-simplex.c',
  'float-simplex.c',
  'lp.c',
  'model.c',
  'rational.c',
  'residuals.c',
)
