cli_sources = []
subdir('cli')
cli = executable('petrilens-cli', cli_sources, dependencies: view, install: true)

editor_sources = files(
  'application.c',
  'clicks.c',
  'exports.c',
  'main.c',
  'opening.c',
  'preferences.c',
  'recovery.c',
  'saving.c',
  'shortcuts.c',
  'window-actions.c',
  'window.c',
  'workspace.c',
)
resources = gnome.compile_resources('resources', 'petrilens.gresource.xml', source_dir: ['.', '../data'])
editor = executable('petrilens', editor_sources, resources, dependencies: widgets, install: true)
