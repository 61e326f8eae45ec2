# Drawing, lenses and the document use no GTK, so the command line and the tests share them.
view_sources = files(run_command(list_files, 'c', 'draw', 'lenses', 'document', check: true).stdout().split())
view = declare_dependency(
  link_whole: static_library('view', view_sources, dependencies: [analysis, pangocairo]),
  dependencies: [analysis, pangocairo],
)

widget_sources = files(run_command(list_files, 'c', 'canvas', 'panels', check: true).stdout().split())
