name: roller-screw-robust
description: Which threads keep a roller screw's travel in its band, and its grip, at any friction from 0.06 to 0.15?
model: roller-screw
parameters:
  pitch: 1 mm
  frictionBasis: plain # less grip than the paper's basis, and what a force balance supports
variables:
  support: { values: [nut, screw] }
  workingStarts: { min: -10, max: 10, step: 1 }
  diameterRatio: { min: 1, max: 6, step: 1 }
  screwDiameter: { min: 10 mm, max: 40 mm, step: 1 mm }
uncertain:
  friction: { distribution: uniform, min: 0.06, max: 0.15 }
derived:
  leastKpf: lowest(kpf)
  mostKpf: highest(kpf)
  worstFrictionParameter: highest(frictionParameter) # the grip is lost at 1
objectives:
  - minimize: screwDiameter
# Illustrative limits: 0.35 mm a turn within 5 %, and a reserve of grip.
constraints:
  - leastKpf >= 0.3325 mm/rev
  - mostKpf <= 0.3675 mm/rev
  - worstFrictionParameter <= 0.7
outputs: [kpf, slip]
innerSamples: 64 # enough for one input, since lowest and highest also visit both ends of its range
driver:
  - { type: grid }
  - { type: monte-carlo, samples: 10000 }
