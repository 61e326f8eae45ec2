view_sources += files('advice.c', 'change-text.c', 'differences.c', 'sweep-family.c')
