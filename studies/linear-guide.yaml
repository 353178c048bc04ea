name: linear-guide
description: Which bushes, rods and ISO fit keep a carriage's play and sag in bounds for its whole life, cold and hot, at least cost?
# A table runs on two rods in four bushes. x is along the rods, y across them and z up, from midway between the bushes.
# The loads, sizes, prices, scatter and limits are illustrative: put in your own.
model: carriage
materials:
  pom: { from: pom, price: 1 }
  pa66-ptfe: { from: pa66-ptfe, price: 2 }
  bronze-solid-lubricant: { from: bronze-solid-lubricant, price: 12 }
parameters:
  # What is required
  allowedPlay: 0.35 mm # at the tool, at the end of service
  allowedSag: 0.05 mm # at the tool, as the rods bend
  leastClearance: 10 um # on the radius, while the bush runs warm
  allowedJamming: 0.5 # at 1 the carriage locks
  # The machine
  mounting: floor
  rodLength: 500 mm
  rodSupport: clamped
  rodSpacing: 140 mm
  bushSpacing: 150 mm
  wallThickness: 2 mm
  housing: aluminium
  massX: 20 mm # the centre of the table with its load
  massZ: 60 mm
  toolX: 40 mm # where play and sag count
  toolZ: 80 mm
  driveZ: -25 mm # a belt below the rods, midway between them
  # The motion
  stroke: 300 mm
  speed: 0.4 m/s
  acceleration: 3 m/s^2
  rate: 20 cycles/min
  service: 2 years
  runningShare: 10 %
cases: # the duty cycle, by shares of the distance
  cold: { share: 70 %, temperature: 5 degC, payload: 12 kg }
  hot: { share: 30 %, temperature: 50 degC, payload: 20 kg }
variables:
  bush: { values: [pom, pa66-ptfe, bronze-solid-lubricant] }
  diameter: { values: [16 mm, 20 mm, 25 mm] }
  bushLength: { values: [20 mm, 30 mm] }
  boreClass: { values: [F8, E9, D10] } # of the bush, once it is pressed in
  rodClass: { values: [h7, h9] }
uncertain:
  mass: { distribution: normal, mean: payload, sd: 0.05 * payload }
  bore: { distribution: tolerance, nominal: diameter, class: boreClass }
  rod: { distribution: tolerance, nominal: diameter, class: rodClass }
  # About the catalogue's values. For your own, see the study bushing-calibration.
  bushWearFactor: { distribution: lognormal, mean: bush.wearFactor, sd: 0.3 * bush.wearFactor }
  bushFriction: { distribution: lognormal, mean: bush.friction, sd: 0.1 * bush.friction }
derived:
  distance: 2 * stroke * rate * service * runningShare
  radialClearance: (bore - rod) / 2
  # In any currency: the bushes by their size, and bore and rod by how fine their tolerances are.
  boreBand: upperLimit(diameter, boreClass) - lowerLimit(diameter, boreClass)
  rodBand: upperLimit(diameter, rodClass) - lowerLimit(diameter, rodClass)
  cost: bush.price * diameter * bushLength / (100 mm^2) + 50 um / boreBand + 50 um / rodBand
objectives:
  - minimize: cost
# The material's limits on pressure, pv, speed and temperature hold too, and no bush may bind or wear through.
constraints:
  - { name: Play at the tool, require: play <= allowedPlay, for: 99 % }
  - { name: Sag at the tool, require: sag <= allowedSag, for: 99 % }
  - { name: Running clearance, require: runningClearance >= leastClearance, for: 99 % }
  - { name: Jamming, require: jamming <= allowedJamming, for: 99 % }
outputs: [driveForce]
innerSamples: 512
driver:
  - { type: grid }
  - { type: monte-carlo, samples: 5000 }
