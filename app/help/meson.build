editor_sources += files('help.c', 'markdown.c')

# The editor holds every page and picture of docs. A new one is found at the next `meson setup --reconfigure`.
manual = run_command(
  'sh', '-c', 'cd "$0" && find docs -name "*.md" -o -name "*.png" | LC_ALL=C sort',
  meson.project_source_root(),
  check: true,
).stdout().split()
editor_sources += gnome.compile_resources(
  'manual',
  configure_file(
    input: 'manual.gresource.xml.in',
    output: 'manual.gresource.xml',
    configuration: {'FILES': '</file><file>'.join(manual)},
  ),
  source_dir: '../..',
  c_name: 'manual',
)
