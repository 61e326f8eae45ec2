# These use no GTK, so the command line and the tests share them.
view_sources = []
subdir('draw')
subdir('view')
subdir('lenses')
subdir('document')
subdir('teaching')
view = declare_dependency(
  link_with: static_library('view', view_sources, dependencies: [analysis, pangocairo]),
  dependencies: [analysis, pangocairo],
)

widget_sources = []
subdir('widgets')
widgets = declare_dependency(
  link_with: static_library('widgets', widget_sources, dependencies: [view, adwaita]),
  dependencies: [view, adwaita],
)
