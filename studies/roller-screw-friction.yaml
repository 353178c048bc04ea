name: roller-screw-friction
description: How fine a feed can a friction roller screw hold, with its friction computed from the threads' surfaces?
models:
  thread:
    use: thread-friction
    with: { rollerDiameter: screwDiameter / diameterRatio, starts: workingStarts }
  screw:
    use: roller-screw
    # thread-friction gives a plain Coulomb coefficient, so the flank angle must not raise it again.
    with: { friction: thread.staticFriction, frictionBasis: plain }
parameters:
  support: nut
  screwDiameter: 20 mm
  pitch: 1 mm
  threadDepth: 0.5 mm
  force: 40 N # on one thread contact
  # The five surface constants are illustrative: the paper gives none. Measure your own.
  shearStrength: 100 MPa
  molecularFriction: 0.07
  hysteresisLoss: 0.05
  bearingExponent: 2
  roughnessIndex: 0.05
variables:
  workingStarts: { min: -8, max: 8, step: 1 }
  diameterRatio: { min: 1, max: 5, step: 1 }
objectives:
  - minimize: screw.kpf
constraints:
  - screw.kpf > 0 mm/rev
  # Illustrative limits: a reserve of grip, and travel that hardly depends on friction.
  - screw.frictionParameter <= 0.7
  - screw.slip <= 5 %
outputs: [thread.staticFriction, thread.contactPressure, screw.meshEfficiency]
driver: { type: grid }
