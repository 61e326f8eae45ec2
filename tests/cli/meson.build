scripts += {
  'cli': [
    'approx',
    'bounds',
    'convert',
    'info',
    'installed',
    'markov',
    'render',
    'run',
    'simulate',
    'structure',
    'sweep',
  ],
}
