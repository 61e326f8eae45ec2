translations = declare_dependency(
  link_with: static_library(
    'translations',
    'translations.c',
    c_args: [
      '-DPL_TEXT_DOMAIN="@0@"'.format(meson.project_name()),
      '-DPL_LOCALEDIR="@0@"'.format(get_option('prefix') / get_option('localedir')),
    ],
    include_directories: root,
    dependencies: [gio, dependency('intl')],
  ),
)

cli_sources = []
subdir('cli')
cli = executable('petrilens-cli', cli_sources, dependencies: [view, translations], install: true)

editor_sources = files(
  'application.c',
  'clicks.c',
  'display.c',
  'exports.c',
  'main.c',
  'memory.c',
  'opening.c',
  'preferences.c',
  'recovery.c',
  'saving.c',
  'servers.c',
  'shortcuts.c',
  'window-actions.c',
  'window.c',
  'workspace.c',
)
subdir('help')
resources = gnome.compile_resources('resources', 'petrilens.gresource.xml', source_dir: ['.', '../data'])
editor = executable('petrilens', editor_sources, resources, dependencies: [widgets, translations, md4c], install: true)
