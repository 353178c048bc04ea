name: sampling
uncertain:
  side: { distribution: uniform, min: 1 mm, max: 2 mm }
derived:
  area: side * side
constraints:
  - area >= 2 mm^2
keep: 5
driver:
  - { type: sobol, samples: 4096 }
  - { type: monte-carlo, samples: 500000 }
