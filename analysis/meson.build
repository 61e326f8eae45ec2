analysis_sources = files(run_command(list_files, 'c', check: true).stdout().split())

analysis_needs = [gio, libxml, glpk, gmp, libm]
analysis = declare_dependency(
  link_with: static_library('analysis', analysis_sources, include_directories: root, dependencies: analysis_needs),
  include_directories: root,
  dependencies: analysis_needs,
)
