scripts += {
  'cli': [
    'approx',
    'bounds',
    'convert',
    'info',
    'installed',
    'layers',
    'manual',
    'markov',
    'render',
    'run',
    'simulate',
    'structure',
    'sweep',
    'translation',
  ],
}
