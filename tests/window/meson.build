scripts += {
  'window': [
    'drawing',
    'files',
    'inspector',
    'lessons',
    'performance',
    'play',
    'structure',
    'translation',
    'typing',
  ],
}
