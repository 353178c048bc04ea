name: tolerance-allocation
description: Which tolerances are the cheapest that keep a shaft's end play within ±0.2 mm in all but 10 ppm?
variables: # each part is made to ± this
  spacerTolerance: { min: 0.02 mm, max: 0.15 mm }
  collarTolerance: { min: 0.02 mm, max: 0.15 mm }
  gearTolerance: { min: 0.02 mm, max: 0.15 mm }
  housingTolerance: { min: 0.02 mm, max: 0.15 mm }
uncertain: # at Cpk 1, and nobody sorts out the parts that are beyond their limits
  spacer:
    distribution: tolerance
    nominal: 10 mm
    upper: spacerTolerance
    lower: -spacerTolerance
    cpk: 1
    inspected: false
  collar:
    distribution: tolerance
    nominal: 15 mm
    upper: collarTolerance
    lower: -collarTolerance
    cpk: 1
    inspected: false
  gear:
    distribution: tolerance
    nominal: 35 mm
    upper: gearTolerance
    lower: -gearTolerance
    cpk: 1
    inspected: false
  housing:
    distribution: tolerance
    nominal: 60.3 mm
    upper: housingTolerance
    lower: -housingTolerance
    cpk: 1
    inspected: false
derived:
  endPlay: housing - spacer - collar - gear
  cost: 1 mm / spacerTolerance + 2 mm / collarTolerance + 4 mm / gearTolerance + 8 mm / housingTolerance
objectives:
  - minimize: cost
constraints:
  - probability(endPlay < 0.1 mm or endPlay > 0.5 mm) <= 10 ppm
driver:
  - { type: nelder-mead, starts: 1, tolerance: 0.001 } # the cheapest tolerances
  - reliability # how often that design fails, and why
