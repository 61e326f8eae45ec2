analysis_sources += files(
  'aim.c',
  'edit.c',
  'element.c',
  'expr/expr.c',
  'expr/interval.c',
  'expr/scope.c',
  'expr/spelling.c',
  'expr/syntax.c',
  'family.c',
  'net.c',
  'scenarios.c',
)
