name: bearing-oil
description: Which is the thinnest oil with which a roller bearing lasts 20,000 hours at 80 °C?
models:
  lube: { use: oil }
  fatigue:
    use: bearing-life
    with: { kinematicViscosity: lube.kinematicViscosity, load: radialLoad }
  bearing:
    use: bearing-film
    with: { viscosity: lube.viscosity, pressureViscosity: lube.pressureViscosity }
parameters:
  # The bearing, its ratings, its finish and its duty are illustrative: put in your own.
  element: roller
  dynamicRating: 73.5 kN
  fatigueLimit: 8.8 kN
  pitchDiameter: 85 mm
  rollerDiameter: 12 mm
  rollerLength: 12 mm
  rollerCount: 16
  roughness1: 0.05 um # roller
  roughness2: 0.08 um # race
  radialLoad: 9 kN
  speed: 1450 rpm
  temperature: 80 degC # of the bearing
  density: 850 kg/m^3
  contamination: 0.5 # normal cleanliness
  survival: 90 %
  requiredLife: 20000 h
variables:
  viscosity40: { values: [32 cSt, 46 cSt, 68 cSt, 100 cSt, 150 cSt, 220 cSt, 320 cSt, 460 cSt, 680 cSt] } # ISO VG
derived:
  # An illustrative family of mineral oils. Take the figure from the data sheet once the oil is chosen.
  viscosity100: 5.4 cSt * (viscosity40 / (32 cSt)) ^ 0.65
objectives:
  - minimize: viscosity40
constraints:
  - { name: Life, require: fatigue.life >= requiredLife }
outputs:
  [lube.kinematicViscosity, fatigue.viscosityRatio, fatigue.basicLife, fatigue.lifeFactor, bearing.lambda]
driver: { type: grid }
