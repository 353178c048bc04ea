name: gear-oil
description: Which is the thinnest oil that keeps a spur gear pair in full film, with its teeth at 80 °C?
models:
  lube: { use: oil }
  mesh:
    use: gear-film
    with: { viscosity: lube.viscosity, pressureViscosity: lube.pressureViscosity }
parameters:
  # The gears and their finish are illustrative.
  module: 5 mm
  faceWidth: 60 mm
  pinionTeeth: 28
  gearTeeth: 85
  torque: 400 N*m
  speed: 1450 rpm
  roughness1: 0.15 um
  roughness2: 0.15 um
  temperature: 80 degC # the teeth's bulk temperature, often tens of kelvin above the oil's
  density: 850 kg/m^3
  requiredLambda: 3 # full film; this lambda is not ISO/TS 6336-22's, so that standard's limits do not apply
variables:
  viscosity40: { values: [32 cSt, 46 cSt, 68 cSt, 100 cSt, 150 cSt, 220 cSt, 320 cSt, 460 cSt, 680 cSt] } # ISO VG
derived:
  # An illustrative family of mineral oils. Take the figure from the data sheet once the oil is chosen.
  viscosity100: 5.4 cSt * (viscosity40 / (32 cSt)) ^ 0.65
objectives:
  - minimize: viscosity40
constraints:
  - { name: Full film, require: mesh.lambda >= requiredLambda }
outputs: [lube.viscosity, mesh.requiredViscosity, mesh.filmThickness, mesh.contactPressure]
driver: { type: grid }
