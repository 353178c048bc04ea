name: hertz-limit
description: Up to which contact angle is the Hertz pressure of a steel shaft in a steel sleeve within 5 % of exact?
# designs.csv compares Hertz, one-point and exact contact at every load and clearance.
models:
  pair:
    use: journal # gives one-point contact, and Hertz beside it
    with: { speed: 3 m/s, allowedWear: 0.5 mm } # needed by the model; they do not enter the new pressures
  exact:
    use: guide
    with:
      contact: exact
      force: lineLoad * 100 mm
      bushLength: 100 mm
      bush: steel-40hn-tempered
      base: steel-45-tempered
      wearRateIndex: 0
parameters:
  diameter: 104 mm
variables:
  radialClearance: { values: [0.05 mm, 0.1 mm, 0.2 mm, 0.5 mm, 1 mm] }
  lineLoad: { min: 250 N/mm, max: 6000 N/mm, step: 250 N/mm }
derived:
  hertzError: pair.hertzPressure / exact.contactPressure - 1
  onePointError: pair.contactPressure / exact.contactPressure - 1
objectives:
  - maximize: exact.halfAngle
constraints:
  - abs(hertzError) <= 5 % # an illustrative limit
outputs:
  [
    pair.halfAngle,
    pair.hertzHalfAngle,
    exact.contactPressure,
    pair.contactPressure,
    pair.hertzPressure,
    onePointError,
  ]
units: { hertzError: "%", onePointError: "%" }
driver: { type: grid }
