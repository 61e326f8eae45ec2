scripts += {
  'cli': [
    'approx',
    'bounds',
    'convert',
    'info',
    'installed',
    'layers',
    'markov',
    'render',
    'run',
    'simulate',
    'structure',
    'sweep',
  ],
}
