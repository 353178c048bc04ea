name: guide-paper-table
description: The friction paths in Tables 1 and 2 of Chernets 2021.
# The paper prints 8918 km for 500 N, 50 mm and 0.05 mm; the model gives 9685 km. The other 23 agree within 0.3 %.
model: guide
variables:
  diameter: { values: [40 mm, 50 mm] }
  force: { values: [500 N, 750 N, 1000 N, 2000 N] }
  radialClearance: { values: [0.05 mm, 0.075 mm, 0.1 mm] }
outputs: [frictionPath]
driver: { type: grid }
