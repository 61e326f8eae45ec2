analysis_sources = []
subdir('base')
subdir('net')
subdir('system')
subdir('formats')
subdir('structure')
subdir('states')
subdir('markov')
subdir('simulation')
subdir('passage')
subdir('bounds')
subdir('decomposition')
subdir('study')

analysis_needs = [gio, libxml, glpk, gmp, gsl, libm]
analysis = declare_dependency(
  link_with: static_library('analysis', analysis_sources, include_directories: root, dependencies: analysis_needs),
  include_directories: root,
  dependencies: analysis_needs,
)
