name: roller-screw-drive
description: Which threads and size move 8 kN by 0.35 mm a turn, with what torque, and does the drive need a brake?
# The load, the sizes on offer and the limits are illustrative: put in your own.
models:
  drive: { use: roller-screw }
  threads: { use: roller-screw-load }
parameters:
  axialLoad: 8 kN
  pitch: 1 mm
  nutLength: 40 mm
  friction: 0.1 # oiled steel
  frictionBasis: plain # less grip than the paper's basis, and what a force balance supports
variables:
  support: { values: [nut, screw] }
  workingStarts: { min: -8, max: 8, step: 1 }
  diameterRatio: { min: 2, max: 5, step: 1 }
  screwDiameter: { min: 10 mm, max: 20 mm, step: 2 mm }
derived:
  rollers: drive.maxRollers
  nutOuterDiameter: 1.25 * drive.nutDiameter
  needsBrake: drive.loweringTorque < 0 N*m
objectives:
  - minimize: nutOuterDiameter
constraints:
  - 0.3325 mm/rev <= drive.kpf <= 0.3675 mm/rev
  - drive.frictionParameter <= 0.7 # the grip is lost at 1
  - max(threads.screwPressure, threads.nutPressure) <= 3000 MPa
# The torques count the working contact alone. The support contact, gears and bearings add to them.
outputs: [drive.screwStarts, drive.nutStarts, rollers, drive.driveTorque, drive.loweringTorque, needsBrake]
driver: { type: grid }
