scripts += {
  'cli': [
    'approx',
    'bounds',
    'convert',
    'estimate',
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
