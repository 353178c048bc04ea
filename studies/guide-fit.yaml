name: guide-fit
description: Which diameter and ISO classes keep 95 % of guides alive longest, with the coarsest tolerances?
model: guide
variables:
  diameter: { min: 30 mm, max: 60 mm, step: 5 mm }
  boreClass: { values: [H7, H8, H9, H10] }
  shaftClass: { values: [g6, f7, f8, e7, e8, e9, d8, d9, d10] }
uncertain:
  bore: { distribution: tolerance, nominal: diameter, class: boreClass }
  rod: { distribution: tolerance, nominal: diameter, class: shaftClass }
  # Illustrative scatter: put in your own.
  force: { distribution: normal, mean: 1000 N, sd: 50 N }
  friction: { distribution: normal, mean: 0.09, sd: 0.005 }
derived:
  radialClearance: (bore - rod) / 2
  life95: quantile(frictionPath, 0.05)
  # The two tolerance bands together: the wider, the cheaper the parts.
  boreBand: upperLimit(diameter, boreClass) - lowerLimit(diameter, boreClass)
  rodBand: upperLimit(diameter, shaftClass) - lowerLimit(diameter, shaftClass)
  tolerance: boreBand + rodBand
  # Room for heat and misalignment. An illustrative rule: put in your own.
  runningClearance: 0.01 mm + diameter / 2000
  tightShare: probability(radialClearance < runningClearance)
# A larger rod lasts longer and has wider bands, so its size is the third objective.
objectives:
  - maximize: life95
  - maximize: tolerance
  - minimize: diameter
constraints:
  - tightShare <= 0.01
  - life95 >= 600 km
outputs: [frictionPath, radialClearance]
units: { life95: km, tolerance: um, radialClearance: um, runningClearance: um }
driver:
  - { type: nsga2 }
  - { type: monte-carlo, samples: 100000 }
