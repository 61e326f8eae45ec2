cli = executable(
  'petrilens-cli',
  files(run_command(list_files, 'c', 'cli', check: true).stdout().split()),
  dependencies: view,
  install: true,
)
