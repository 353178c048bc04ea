format: 1
name: design
description: The shortest bush that carries two loads, on a pin whose strength was measured.
model: bushing
parameters: { diameter: 20 mm, wallThickness: 2 mm, radialClearance: 0.05 mm, bush: pom, speed: 0.2 m/s }
variables:
  bushLength: { min: 10 mm, max: 60 mm, step: 2 mm }
uncertain:
  strength: { distribution: measured, file: strengths.csv, column: s, fit: normal }
  overload: { distribution: uniform, min: 0.9, max: 1.1 }
cases:
  light: { share: 70 %, load: 100 N }
  heavy: { share: 30 %, load: 250 N }
derived:
  force: overload * load
  reserve: strength * bushLength / 20 mm - 50 * overload
  meanReserve: mean(reserve)
objectives:
  - { target: bushLength, value: 20 mm, within: 10 mm }
constraints:
  - { name: strong enough, require: reserve >= 0, for: 99 % }
  - meanReserve >= 10
  - meanPressure <= 2 MPa
waive: [temperature]
seed: 7
innerSamples: 256
keep: 20
driver:
  - grid
  - { type: monte-carlo, samples: 400 }
  - stack
  - { type: reliability, maxEvaluations: 2000 }
