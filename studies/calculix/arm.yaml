name: arm
description: The lightest section of an overhung steel arm, by finite elements. It needs CalculiX (ccx) on the PATH.

model:
  command: [ccx, arm]
  templates: [arm.inp]
  inputs: { width: mm, height: mm, force: N }
  outputs:
    # The time, the node and the displacement along x come first.
    deflection: { unit: mm, file: arm.dat, after: for set TIP and time, skip: 3 }
    # The mode, the eigenvalue and the angular frequency come first.
    frequency: { unit: Hz, file: arm.dat, after: (CYCLES/TIME, skip: 3 }
  timeout: 60 s

parameters:
  force: 200 N
variables:
  width: { min: 5 mm, max: 20 mm }
  height: { min: 10 mm, max: 40 mm }
derived:
  mass: width * height * 200 mm * 7850 kg/m^3

objectives:
  - minimize: mass
constraints:
  - deflection <= 0.5 mm
  - frequency >= 150 Hz

driver: { type: sqp }
