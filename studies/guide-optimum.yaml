name: guide-optimum
description: What is the smallest rod on which a guide lasts 2000 km?
model: guide
parameters:
  force: 1000 N
variables:
  diameter: { min: 25 mm, max: 80 mm }
  radialClearance: { min: 0.02 mm, max: 0.15 mm }
  bushLength: { min: 40 mm, max: 200 mm }
objectives:
  - minimize: diameter
constraints:
  - frictionPath >= 2000 km
  # Both rules are illustrative: room for heat and misalignment, and a bush that does not jam.
  - radialClearance >= 0.02 mm + diameter / 1000
  - bushLength <= 2 * diameter
outputs: [contactPressure, halfAngle]
driver: { type: nelder-mead }
