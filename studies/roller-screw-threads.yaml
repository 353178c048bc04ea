name: roller-screw-threads
description: Which thread counts give a friction roller screw 0.35 mm a turn, about a third of its pitch?
model: roller-screw
parameters:
  screwDiameter: 20 mm
  pitch: 1 mm
  friction: 0.1 # illustrative: oiled steel
  frictionBasis: plain # less grip than the paper's basis, and what a force balance supports
variables:
  support: { values: [nut, screw] }
  workingStarts: { min: -10, max: 10, step: 1 }
  rollerStarts: { values: [1, 2] }
  diameterRatio: { min: 1, max: 6, step: 1 }
objectives:
  - { target: kpf, value: 0.35 mm/rev }
constraints:
  - 0 mm/rev < kpf < pitch / (1 rev)
  # Illustrative limits: a reserve of grip, and travel that hardly depends on friction.
  - frictionParameter <= 0.7
  - slip <= 5 %
outputs: [screwStarts, nutStarts]
driver: { type: grid }
