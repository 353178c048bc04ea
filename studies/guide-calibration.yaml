name: guide-calibration
description: Which wear constants reproduce the friction paths in Tables 1 and 2 of Chernets 2021?
# The table has 23 of the paper's 24 cells. The one for 500 N, 50 mm and 0.05 mm disagrees with the others by 9 %.
# To fit your own material, put your tests in the table: a column for each input that differs, and one for the result.
model: guide
variables:
  bushWearResistance: { min: 1e9, max: 1e12 }
  wearRateIndex: { min: 0, max: 0.01 }
outputs: [frictionPath]
driver: { type: calibrate, file: guide-calibration.csv, residual: relative }
