name: guide-sizing
description: Which diameter and clearance should a sliding guide have?
model: guide
parameters:
  force: 1000 N
  bushLength: 100 mm
  bush: dk6
  base: steel-45
variables:
  diameter: { min: 25 mm, max: 60 mm, step: 1 mm }
  radialClearance: { min: 0.03 mm, max: 0.12 mm, step: 0.005 mm }
derived:
  # Room for heat and misalignment. An illustrative rule: put in your own.
  runningClearance: 0.02 mm + diameter / 1000
# Life and pressure alone do not conflict: both want a large rod and a tight fit. Size is what they cost.
objectives:
  - maximize: frictionPath
  - minimize: contactPressure
  - minimize: diameter
constraints:
  - radialClearance >= runningClearance
  - frictionPath >= 600 km
driver: { type: grid }
