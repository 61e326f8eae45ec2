view_sources += files('advice.c', 'change-text.c')
