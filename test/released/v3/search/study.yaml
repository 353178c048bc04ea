name: search
variables:
  x: { min: -2, max: 2 }
  y: { min: -2, max: 2 }
uncertain:
  a: { distribution: uniform, min: 0.5, max: 0.9 }
  b: { distribution: uniform, min: 0.1, max: 0.5 }
derived:
  cost: (x - a) * (x - a) + 3 * (y - b) * (y - b) + 1
objectives:
  - minimize: cost
keep: 5
driver:
  - { type: grid, points: 4 }
  - { type: nelder-mead, maxEvaluations: 60 }
  - { type: monte-carlo, samples: 100 }
  - { type: sobol, samples: 64 }
  - local
