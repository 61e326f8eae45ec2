cli_sources += files(
  'aim-options.c',
  'bottleneck-output.c',
  'changes-output.c',
  'drawing.c',
  'interrupt.c',
  'json.c',
  'main.c',
  'options.c',
  'output.c',
  'results-output.c',
  'run.c',
  'solution-output.c',
  'study-options.c',
  'table.c',
  'transient-output.c',
)
subdir('commands')
