scripts += {
  'cli': [
    'approx',
    'bounds',
    'convert',
    'info',
    'installed',
    'markov',
    'render',
    'simulate',
    'structure',
    'sweep',
  ],
}
