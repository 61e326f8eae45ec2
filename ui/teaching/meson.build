view_sources += files(
  'lesson.c',
  'library.c',
  'report.c',
)
