name: guide-tolerance
description: What do the tolerances of a 40 mm H9/d9 fit do to a guide's life?
model: guide
parameters:
  diameter: 40 mm
uncertain:
  bore: { distribution: tolerance, nominal: diameter, class: H9 } # +62 / 0 um
  rod: { distribution: tolerance, nominal: diameter, class: d9 } # -80 / -142 um
  force: { distribution: normal, mean: 1000 N, sd: 50 N }
  friction: { distribution: normal, mean: 0.09, sd: 0.005 }
derived:
  radialClearance: (bore - rod) / 2
constraints:
  - frictionPath >= 600 km
driver:
  - { type: monte-carlo, samples: 1000000 } # how far life scatters, and the yield
  - { type: sobol, samples: 8192 } # which tolerance to tighten
