name: thrust-washer
description: How wide must a thrust washer be to last 2000 h, with the least friction? The model is the user's own.
model: ./thrust-washer.mjs
parameters:
  force: 400 N
  speed: 60 rpm
  innerDiameter: 20 mm
  friction: 0.15 # illustrative
  wearFactor: 1e-6 mm^3/(N*m) # illustrative
variables:
  outerDiameter: { min: 24 mm, max: 60 mm, step: 1 mm }
objectives:
  - minimize: torque
constraints:
  - life >= 2000 h
outputs: [peakPressure]
driver: { type: grid }
