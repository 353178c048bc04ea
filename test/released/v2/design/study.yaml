format: 1
name: design
description: The thinnest pin that carries two loads, and how often it fails.
variables:
  diameter: { min: 5 mm, max: 20 mm }
uncertain:
  strength: { distribution: normal, mean: 200 MPa, sd: 10 MPa }
  overload: { distribution: uniform, min: 0.9, max: 1.1 }
cases:
  light: { share: 70 %, force: 4 kN }
  heavy: { share: 30 %, force: 9 kN }
derived:
  stress: overload * force / (pi / 4 * diameter^2)
  reserve: strength - stress
objectives:
  - minimize: diameter
constraints:
  - quantile(reserve, 0.01) >= 20 MPa
  - reserve >= 0 MPa
seed: 7
innerSamples: 256
keep: 20
driver:
  - { type: grid, points: 16 }
  - { type: sqp, starts: 1 }
  - { type: monte-carlo, samples: 100, sampling: latin-hypercube }
  - stack
  - { type: polynomial-chaos, samples: 30 }
  - { type: reliability, maxEvaluations: 2000 }
