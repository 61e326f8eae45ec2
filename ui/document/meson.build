view_sources += files(
  'document.c',
  'drafts.c',
  'edits/arrange.c',
  'edits/clipboard.c',
  'edits/detour.c',
  'edits/navigate.c',
  'edits/sketch.c',
  'edits/snap.c',
  'edits/typing.c',
  'runner.c',
  'scheduler.c',
)
