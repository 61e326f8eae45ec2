scripts += {
  'window': [
    'distributions',
    'drawing',
    'files',
    'general_times',
    'inspector',
    'lessons',
    'passage',
    'performance',
    'play',
    'structure',
    'studies',
    'translation',
    'typing',
  ],
}
