python = find_program('/usr/bin/python3', 'python3')
test_env = environment({
  'PETRILENS_BUILD': meson.project_build_root(),
  'PYTHONDONTWRITEBYTECODE': '1',
  'PYTHONPATH': meson.current_source_dir(),
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'support' / 'leaks.txt',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
  'G_SLICE': 'always-malloc',
  'GIO_MODULE_DIR': '/nonexistent',  # GIO leaks a little for each of the machine's modules
})

support_sources = files(
  'support/coloured.c',
  'support/cuts.c',
  'support/distributions.c',
    'support/examples.c',
  'support/files.c',
  'support/nets.c',
  'support/oracle.c',
  'support/overlays.c',
  'support/random.c',
  'support/shapes.c',
  'support/tricky.c',
)
support = declare_dependency(
  link_with: static_library(
    'support',
    support_sources,
    c_args: '-DPL_DATA="@0@"'.format(meson.project_source_root() / 'data'),
    dependencies: view,
  ),
  dependencies: view,
)

programs = {}
subdir('base')
subdir('net')
subdir('system')
subdir('formats')
subdir('structure')
subdir('states')
subdir('markov')
subdir('simulation')
subdir('bounds')
subdir('decomposition')
subdir('study')
subdir('draw')
subdir('lenses')
subdir('document')
subdir('teaching')
foreach suite, names : programs
  foreach name : names
    program = executable(suite + '-' + name, suite / name + '.c', dependencies: support, build_by_default: false)
    test(name, program, suite: suite, protocol: 'tap', env: test_env, timeout: 300)
  endforeach
endforeach

scripts = {}
subdir('cli')
subdir('window')
foreach suite, names : scripts
  foreach name : names
    test(
      name,
      python,
      args: files('support/tap.py', suite / 'test_' + name + '.py'),
      depends: [cli, editor],
      suite: suite,
      protocol: 'tap',
      env: test_env,
      priority: suite == 'window' ? 1 : 0,
      timeout: 400,
    )
  endforeach
endforeach

benchmarks = []
foreach name : ['canvas', 'coverage', 'drawing', 'formats', 'slowest', 'structure']
  needs = name == 'canvas' ? [support, widgets] : support
  benchmarks += executable('bench-' + name, 'bench' / name + '.c', dependencies: needs, build_by_default: false)
endforeach
alias_target('bench-programs', benchmarks)

# tests/fuzz/run links these with libFuzzer. Compiling them here holds them to the same warnings.
static_library('fuzz', 'fuzz/andl.c', 'fuzz/expression.c', 'fuzz/harness.c', 'fuzz/netdef.c', 'fuzz/xml.c', dependencies: analysis)
