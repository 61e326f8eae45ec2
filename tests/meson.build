python = find_program('/usr/bin/python3', 'python3')
test_env = environment({
  'PETRILENS_BUILD': meson.project_build_root(),
  'PYTHONDONTWRITEBYTECODE': '1',
  'PYTHONPATH': meson.current_source_dir(),
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'support' / 'leaks.txt',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
  'G_SLICE': 'always-malloc',
})

support = declare_dependency(
  link_with: static_library(
    'support',
    files(run_command(list_files, 'c', 'support', check: true).stdout().split()),
    c_args: '-DPL_EXAMPLES="@0@"'.format(meson.project_source_root() / 'data' / 'examples'),
    dependencies: view,
  ),
  dependencies: view,
)

foreach path : run_command(list_files, 'c', check: true).stdout().split()
  suite = path.split('/')[0]
  name = suite + '-' + fs.stem(path)
  if suite == 'bench'
    executable(name, path, dependencies: name == 'bench-canvas' ? [support, widgets] : support, link_args: '-Wl,--allow-multiple-definition')
  elif suite not in ['support', 'fuzz']
    test(fs.stem(path), executable(name, path, dependencies: support), suite: suite, protocol: 'tap', env: test_env, timeout: 300)
  endif
endforeach

foreach path : run_command(list_files, 'py', check: true).stdout().split()
  if fs.name(path).startswith('test_')
    test(fs.stem(path), python, args: files('support/tap.py', path), suite: path.split('/')[0], protocol: 'tap', env: test_env, timeout: 300)
  endif
endforeach
