name: pivot-bush
description: Which interference, bore and shaft fit keep a machined plastic bush in its seat, free to turn, and with the least play, from -20 to 70 °C?
# A shaft swings in a bush that is turned from bar and pressed into a steel housing.
# The load, sizes, scatter and limits are illustrative: put in your own.
models:
  seat: { use: press-fit }
  pivot: { use: bushing }
parameters:
  # What is required
  allowedPlay: 0.5 mm # at the end of service
  leastClearance: 10 um # on the radius, while the bush runs warm
  leastHoldingForce: 100 N # along the shaft, once the bush has relaxed
  allowedHoopStress: 45 MPa
  # The parts
  bush: pom
  diameter: 25 mm
  bushLength: 30 mm
  wallThickness: 2.5 mm
  housingDiameter: 50 mm
  seatClass: H7 # of the housing's bore
  outerClass: js8 # of the bush, before it is pressed in
  boreClass: H9
  # The duty. For a shaft that turns, take a swing of 180 deg, and its turns as the cycles.
  load: 600 N
  swing: 45 deg # from end to end
  rate: 12 cycles/min
  service: 5 years
  runningShare: 20 %
cases: # the duty cycle, by shares of the distance
  cold: { share: 20 %, temperature: -20 degC }
  hot: { share: 80 %, temperature: 70 degC }
variables: # both oversizes are on the diameter, before the bush is pressed in
  outerOversize: { min: 0.2 mm, max: 0.35 mm, step: 0.05 mm }
  boreOversize: { min: 0.2 mm, max: 0.45 mm, step: 0.025 mm }
  shaftClass: { values: [h7, f7] }
uncertain:
  force: { distribution: normal, mean: load, sd: 0.05 * load }
  housingBore: { distribution: tolerance, nominal: seatDiameter, class: seatClass }
  outer: { distribution: tolerance, nominal: seatDiameter + outerOversize, class: outerClass }
  bore: { distribution: tolerance, nominal: diameter + boreOversize, class: boreClass }
  shaft: { distribution: tolerance, nominal: diameter, class: shaftClass }
  # About the catalogue's value. For your own, see the study bushing-calibration.
  bushWearFactor: { distribution: lognormal, mean: bush.wearFactor, sd: 0.3 * bush.wearFactor }
derived:
  seatDiameter: diameter + 2 * wallThickness
  interference: outer - housingBore
  radialClearance: (bore - seat.boreClosure - shaft) / 2
  speed: swing * diameter * rate / (1 rad)
  distance: speed * service * runningShare
  greatestPlay: quantile(pivot.play, 0.99)
objectives:
  - minimize: greatestPlay
# The material's limits on pressure, pv and temperature hold too, and the bush may not come loose or wear through.
constraints:
  - { name: Play, require: pivot.play <= allowedPlay, for: 99 % }
  - { name: Running clearance, require: pivot.runningClearance >= leastClearance, for: 99 % }
  - { name: Holding force, require: seat.pushOutForce >= leastHoldingForce, for: 99 % }
  - { name: Hoop stress, require: seat.hoopStress <= allowedHoopStress, for: 99 % }
innerSamples: 512
driver:
  - { type: grid }
  - { type: monte-carlo, samples: 5000 }
