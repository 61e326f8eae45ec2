view_sources += files(
  'chain.c',
  'flows.c',
  'formats.c',
  'network.c',
  'pages.c',
  'panel.c',
  'program-tables.c',
  'programs.c',
  'sheet.c',
  'structure.c',
)
