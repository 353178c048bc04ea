format: 1
name: design
description: Which guides trade size against life, and how does the life of the chosen one scatter?
model: guide
materials:
  # Illustrative constants.
  my-pom: { modulus: 2900 MPa, poisson: 0.4, wearResistance: 5e9, wearExponent: 1.9, wearThreshold: 0.05 MPa }
parameters:
  radialClearance: 0.05 mm
variables:
  diameter: { min: 30 mm, max: 60 mm, step: 10 mm }
  bush: { values: [dk6, my-pom] }
uncertain:
  force: { distribution: normal, mean: 1000 N, sd: 50 N }
  friction: { distribution: uniform, min: 0.08, max: 0.1 }
correlations:
  - { between: [force, friction], rank: 0.3 }
derived:
  life: frictionPath / 2
objectives:
  - maximize: life
  - minimize: diameter
constraints:
  - contactPressure <= 20 MPa
outputs: [contactPressure]
units: { life: km }
seed: 7
innerSamples: 64
allowedInvalid: 0
keep: 20
driver:
  - grid
  - { type: monte-carlo, samples: 100 }
