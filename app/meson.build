cli = executable(
  'petrilens-cli',
  files(run_command(list_files, 'c', 'cli', check: true).stdout().split()),
  dependencies: view,
  install: true,
)

resource_list = configure_file(
  output: 'petrilens.gresource.xml',
  capture: true,
  command: ['sh', '-c', 'cd "$1"/data; echo "<gresources><gresource prefix=\'/org/petrilens/PetriLens\'><file>window.ui</file><file>style.css</file>"; for f in examples/*.pnml lessons/*.*; do [ -f $f ] && echo "<file>$f</file>"; done; for f in icons/*.svg; do [ -f $f ] && echo "<file alias=\'icons/scalable/apps/${f#icons/}\'>$f</file>"; done; echo "</gresource></gresources>"', '-', meson.project_source_root()],
)
resources = gnome.compile_resources('resources', resource_list, source_dir: ['.', '../data'])

widgets = declare_dependency(
  link_with: static_library('widgets', widget_sources, dependencies: [view, adwaita]),
  dependencies: [view, adwaita],
)

editor = executable(
  'petrilens',
  files(run_command(list_files, 'c', '.', '-maxdepth', '1', check: true).stdout().split()),
  resources,
  dependencies: widgets,
  link_args: '-Wl,--allow-multiple-definition',
  install: true,
)
