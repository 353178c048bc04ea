name: bearing-oil
description: Which is the thinnest oil that keeps a roller bearing in full film at 80 °C?
models:
  lube: { use: oil }
  bearing:
    use: bearing-film
    with: { viscosity: lube.viscosity, pressureViscosity: lube.pressureViscosity }
parameters:
  # The bearing and its finish are illustrative.
  pitchDiameter: 85 mm
  rollerDiameter: 12 mm
  rollerLength: 12 mm
  rollerCount: 16
  radialLoad: 6 kN
  speed: 1450 rpm
  roughness1: 0.05 um # roller
  roughness2: 0.08 um # race
  temperature: 80 degC
  density: 850 kg/m^3
variables:
  viscosity40: { values: [32 cSt, 46 cSt, 68 cSt, 100 cSt, 150 cSt, 220 cSt, 320 cSt, 460 cSt, 680 cSt] } # ISO VG
derived:
  # An illustrative family of mineral oils. Take the figure from the data sheet once the oil is chosen.
  viscosity100: 5.4 cSt * (viscosity40 / (32 cSt)) ^ 0.65
objectives:
  - minimize: viscosity40
constraints:
  - bearing.lambda >= 3
outputs: [lube.viscosity, bearing.requiredViscosity, bearing.filmThickness, bearing.contactPressure]
driver: { type: grid }
