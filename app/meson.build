cli_sources = files(
  'cli/advise.c',
  'cli/approx.c',
  'cli/bounds.c',
  'cli/convert.c',
  'cli/drawing.c',
  'cli/figures.c',
  'cli/info.c',
  'cli/json.c',
  'cli/limit.c',
  'cli/main.c',
  'cli/options.c',
  'cli/render.c',
  'cli/report.c',
  'cli/simulate.c',
  'cli/solve.c',
  'cli/states.c',
  'cli/structure.c',
  'cli/sweep.c',
  'cli/table.c',
  'cli/transient.c',
)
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
