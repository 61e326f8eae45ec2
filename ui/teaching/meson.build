view_sources += files(
  'lesson-changes.c',
  'lesson-file.c',
  'lesson.c',
  'library.c',
  'report.c',
)
