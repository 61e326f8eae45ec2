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
    'ranges',
    'repeat',
    'structure',
    'studies',
    'translation',
    'typing',
  ],
}
