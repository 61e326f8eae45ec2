scripts += {
  'window': [
    'distributions',
    'drawing',
    'files',
    'general_times',
    'inspector',
    'lessons',
    'performance',
    'play',
    'structure',
    'studies',
    'translation',
    'typing',
  ],
}
