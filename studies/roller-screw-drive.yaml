name: roller-screw-drive
description: Which threads and size move 8 kN by 0.35 mm a turn, how truly, for how long, and with what torque?
# The load, the sizes on offer, the scatter, the rating and the limits are illustrative: put in your own.
models:
  drive: { use: roller-screw }
  # The drive as drawn. It does not scatter, so the threads' loads are computed once for each design.
  drawn:
    use: roller-screw
    with: { friction: 0.1, screwDeviation: 0 um, rollerDeviation: 0 um, nutDeviation: 0 um }
  threads: { use: roller-screw-load }
parameters:
  axialLoad: 8 kN
  pitch: 1 mm
  nutLength: 40 mm
  frictionBasis: plain # less grip than the paper's basis, and what a force balance supports
  leastTravel: 0.3325 mm/rev
  mostTravel: 0.3675 mm/rev
  allowedTravelError: 8 % # of the travel without slip
  allowedGripUse: 0.7 # the grip is lost at 1
  allowedPressure: 3000 MPa # the model's own pressure limit reads this
  requiredLife: 3e7 rev
variables:
  support: { values: [nut, screw] }
  workingStarts: { min: -8, max: 8, step: 1 }
  diameterRatio: { min: 2, max: 5, step: 1 }
  screwDiameter: { min: 10 mm, max: 20 mm, step: 2 mm }
uncertain:
  friction: { distribution: uniform, min: 0.08, max: 0.12 } # oiled steel
  screwDeviation: { distribution: tolerance, nominal: 0 um, upper: 5 um, lower: -5 um }
  rollerDeviation: { distribution: tolerance, nominal: 0 um, upper: 3 um, lower: -3 um }
  nutDeviation: { distribution: tolerance, nominal: 0 um, upper: 8 um, lower: -8 um }
derived:
  rollers: drawn.maxRollers
  nutOuterDiameter: 1.25 * drawn.nutDiameter
  dynamicRating: 25 kN * (screwDiameter / (15 mm)) ^ 1.8 # take the maker's figure once the size is chosen
  needsBrake: lowest(drive.loweringTorque) < 0 N*m
objectives:
  - minimize: nutOuterDiameter
constraints:
  - { name: Travel per turn, require: leastTravel <= drive.kpf <= mostTravel, for: 99 % }
  - { name: Travel error, require: abs(drive.travelError) <= allowedTravelError, for: 99 % }
  - { name: Grip, require: drive.frictionParameter <= allowedGripUse, for: 99 % }
  - { name: Life, require: threads.ratedLife >= requiredLife }
# The torques count the working contact alone. The support contact, gears and bearings add to them.
outputs:
  - drawn.screwStarts
  - drawn.nutStarts
  - rollers
  - threads.screwPressure
  - drive.travelError
  - drive.drift
  - drive.driveTorque
  - drive.loweringTorque
  - needsBrake
innerSamples: 512
driver:
  - { type: grid }
  - { type: monte-carlo, samples: 10000 }
