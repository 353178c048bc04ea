name: bushing-calibration
description: Which wear factor fits a bush's wear readings, and what life follows in service?
# The table is illustrative: two bushes on a rig, at 200 N and 400 N, each read three times. Put in your own readings,
# with a column for each input that differs from the service values below.
model: bushing
parameters:
  bush: pom
  diameter: 20 mm
  bushLength: 25 mm
  wallThickness: 2 mm
  radialClearance: 0.05 mm
  # In service. Illustrative: put in your own.
  force: 150 N
  speed: 0.1 m/s
  allowedWear: 0.2 mm
variables:
  bushWearFactor: { min: 1e-8 mm^3/(N*m), max: 1e-4 mm^3/(N*m) }
constraints:
  - life >= 800 h
outputs: [life, frictionPath]
# A gauge errs by a fixed amount, so the residuals are absolute.
driver: { type: calibrate, file: bushing-calibration.csv, residual: absolute }
