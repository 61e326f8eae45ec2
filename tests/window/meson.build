scripts += {
  'window': [
    'distributions',
    'drawing',
    'files',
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
