name: slide
description: Which material, size and ISO fit keep a slide's play in bounds for its whole life, cold and hot, at least cost?
# A carriage runs on one rod in two bushes, and carries a load that overhangs the front one.
# The loads, prices, scatter and limits are illustrative: put in your own.
models:
  front: { use: bushing, with: { force: frontForce } }
  rear: { use: bushing, with: { force: rearForce } }
materials:
  pom: { from: pom, price: 1 }
  pa66-ptfe: { from: pa66-ptfe, price: 2 }
  bronze-solid-lubricant: { from: bronze-solid-lubricant, price: 12 }
parameters:
  carriageLength: 150 mm
  overhang: 80 mm # of the load, beyond the front bush's middle
  driveOffset: 60 mm # from the rod's axis to where the drive pushes
  wallThickness: 2 mm
  housing: aluminium
  stroke: 200 mm
  rate: 20 cycles/min
  service: 2 years
  runningShare: 10 %
cases: # the duty cycle, by shares of the distance
  cold: { share: 70 %, temperature: 5 degC, payload: 80 N }
  hot: { share: 30 %, temperature: 60 degC, payload: 200 N }
variables:
  bush: { values: [pom, pa66-ptfe, bronze-solid-lubricant] }
  diameter: { values: [16 mm, 20 mm, 25 mm] }
  bushLength: { values: [20 mm, 30 mm] }
  boreClass: { values: [F8, E9, D10] } # of the bush, once it is pressed in
  rodClass: { values: [h7, h9] }
uncertain:
  load: { distribution: normal, mean: payload, sd: 0.05 * payload }
  bore: { distribution: tolerance, nominal: diameter, class: boreClass }
  rod: { distribution: tolerance, nominal: diameter, class: rodClass }
  # About the catalogue's value. For your own, see the study bushing-calibration.
  bushWearFactor: { distribution: lognormal, mean: bush.wearFactor, sd: 0.3 * bush.wearFactor }
derived:
  speed: 2 * stroke * rate
  distance: speed * service * runningShare
  spacing: carriageLength - bushLength
  rearForce: load * overhang / spacing
  frontForce: load + rearForce
  radialClearance: (bore - rod) / 2
  tilt: atan(2 * radialClearance / spacing) # the rod leans on opposite sides of the two bushes
  # The share of the drive's push that its own moment turns into friction. At 1 the carriage jams.
  jamming: (front.frictionForce / frontForce + rear.frictionForce / rearForce) * driveOffset / spacing
  # In any currency: the bushes by their size, and bore and rod by how fine their tolerances are.
  boreBand: upperLimit(diameter, boreClass) - lowerLimit(diameter, boreClass)
  rodBand: upperLimit(diameter, rodClass) - lowerLimit(diameter, rodClass)
  cost: bush.price * diameter * bushLength / (100 mm^2) + 50 um / boreBand + 50 um / rodBand
objectives:
  - minimize: cost
constraints:
  # Each must hold for 99 % of the slides. None may seize or bind: such a sample is invalid, and fails the design.
  # The front bush carries more, so it governs play and pv.
  - quantile(front.play, 0.99) <= 0.3 mm
  - quantile(front.runningClearance, 0.01) >= 10 um
  - quantile(front.pv, 0.99) <= bush.pvLimit
  - quantile(jamming, 0.99) <= 0.5
  - temperature <= bush.temperatureLimit
innerSamples: 512
driver:
  - { type: grid }
  - { type: monte-carlo, samples: 5000 }
