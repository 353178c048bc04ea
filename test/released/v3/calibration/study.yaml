name: calibration
model: guide
parameters: { diameter: 40 mm }
variables:
  bushWearResistance: { min: 1e9, max: 1e12 }
outputs: [frictionPath]
keep: 5
driver: { type: calibrate, file: tests.csv, residual: relative }
