name: thread-friction-screening
description: Which of a thread's five surface constants must be measured before its friction can be trusted?
model: thread-friction
parameters:
  force: 40 N # on one thread contact
  screwDiameter: 20 mm
  rollerDiameter: 10 mm
  threadDepth: 0.5 mm
  pitch: 1 mm
uncertain:
  # These ranges are illustrative: the paper gives no values.
  shearStrength: { distribution: uniform, min: 20 MPa, max: 200 MPa }
  molecularFriction: { distribution: uniform, min: 0.04, max: 0.12 }
  hysteresisLoss: { distribution: uniform, min: 0.02, max: 0.1 }
  bearingExponent: { distribution: uniform, min: 1.5, max: 3 }
  roughnessIndex: { distribution: log-uniform, min: 0.01, max: 0.5 }
outputs: [staticFriction]
driver: { type: morris, trajectories: 100, levels: 4 }
