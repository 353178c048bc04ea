// Inputs for the kernels' tests, in SI. Each is a function from a probability to a value.
const DEGREE = Math.PI / 180;

const even = (min, max) => (p) => min + (max - min) * p;
const decades = (min, max) => (p) => min ** (1 - p) * max ** p;
const whole = (min, max) => (p) => min + Math.floor(p * (max - min + 1));
const oneOf =
  (...options) =>
  (p) => {
    const index = Math.floor(p * options.length);
    const option = options[index];
    return typeof option === "function" ? option(p * options.length - index) : option;
  };
const mostly = (usual, rare) => oneOf(...Array(7).fill(usual), rare);
const eitherSign = (size) => oneOf(size, (p) => -size(p));

const FILM = {
  viscosity: decades(0.003, 1),
  pressureViscosity: even(8e-9, 35e-9),
  roughness1: mostly(decades(2e-8, 2e-6), 0),
  roughness2: decades(2e-8, 2e-6),
  modulus1: decades(3e9, 4e11),
  modulus2: even(1e11, 2.2e11),
  poisson1: even(0.2, 0.5),
  poisson2: even(0.2, 0.35),
  requiredLambda: even(1, 4),
  formula: oneOf("grubin", "dowson-higginson", "krzeminski-freda", "dowson"),
  speedBasis: oneOf("mean", "sum"),
};

/** What a designer might give. */
export const ORDINARY = {
  guide: {
    force: decades(20, 2e4),
    diameter: decades(0.005, 0.2),
    radialClearance: decades(1e-5, 1e-3),
    bushLength: decades(0.01, 0.3),
    baseLength: even(0.2, 2),
    friction: decades(0.01, 0.4),
    allowedWear: decades(1e-5, 3e-3),
    contact: oneOf("one-point"),
    wearRateIndex: mostly(decades(1e-4, 0.02), 0),
    angleGrowthIndex: oneOf(0),
    speed: decades(0.01, 3),
    distance: oneOf(decades(1e3, 1e9), 0, undefined),
    bushModulus: decades(1e9, 2e11),
    bushPoisson: even(0.2, 0.5),
    bushWearResistance: decades(1e8, 1e11),
    bushWearExponent: mostly(even(0.1, 3), 1),
    bushWearThreshold: decades(1e3, 2e5),
    bushStrength: mostly(decades(1e6, 2e8), undefined),
    baseModulus: even(7e10, 2.2e11),
    basePoisson: even(0.25, 0.35),
    baseWearResistance: decades(1e11, 1e13),
    baseWearExponent: even(0.1, 3),
    baseWearThreshold: decades(5e4, 4e5),
    baseStrength: oneOf(decades(1e7, 1e9), undefined),
  },
  "roller-screw": {
    support: oneOf("nut", "screw"),
    workingStarts: whole(-8, 8),
    rollerStarts: whole(-2, 2),
    diameterRatio: whole(1, 8),
    screwDiameter: decades(0.01, 0.1),
    pitch: decades(3e-4, 3e-3),
    flankAngle: even(15 * DEGREE, 60 * DEGREE),
    friction: decades(0.02, 0.5),
    frictionBasis: oneOf("reduced", "plain"),
    screwDeviation: oneOf(0, undefined),
    rollerDeviation: oneOf(0, undefined),
    nutDeviation: oneOf(0, undefined),
  },
  "line-film": {
    radius1: decades(0.002, 0.1),
    radius2: oneOf(decades(0.002, 1), (p) => -decades(0.11, 1)(p)),
    speed1: decades(0.01, 30),
    speed2: mostly(eitherSign(decades(0.01, 30)), 0),
    lineLoad: decades(1e3, 5e6),
    ...FILM,
  },
  "gear-film": {
    module: decades(5e-4, 0.02),
    faceWidth: decades(0.005, 0.2),
    pinionTeeth: whole(17, 80),
    gearTeeth: whole(17, 200),
    pressureAngle: even(17 * DEGREE, 35 * DEGREE),
    pinionShift: oneOf(0, undefined),
    gearShift: oneOf(0, undefined),
    torque: decades(1, 1e4),
    speed: decades(1, 1000),
    ...FILM,
  },
  "bearing-film": {
    pitchDiameter: decades(0.08, 0.4),
    rollerDiameter: decades(0.003, 0.016),
    rollerLength: decades(0.003, 0.04),
    rollerCount: whole(3, 18),
    radialLoad: decades(100, 2e5),
    speed: decades(1, 1000),
    loadFactor: even(4, 5),
    ...FILM,
  },
  oil: {
    viscosity40: decades(3e-5, 1e-3),
    viscosity100: decades(4e-6, 3e-5),
    density: even(800, 1100),
    temperature: even(240, 440),
    oilType: oneOf(undefined, "mineral", "mineral-gear", "pao", "ester", "pag"),
  },
};

const anySize = decades(1e-300, 1e300);
const DEVIATION = mostly(oneOf(0, undefined), eitherSign(decades(1e-9, 1e-2)));
const WIDE_FILM = {
  formula: mostly(FILM.formula, "moes"),
  roughness2: mostly(decades(1e-9, 1e-4), 0),
  poisson1: even(-0.99, 0.5),
  viscosity: decades(1e-3, 1e5),
};

/** What the declarations allow besides: rows that are invalid, ill-conditioned, or right on a threshold. */
export const WIDE = {
  guide: {
    radialClearance: decades(1e-7, 1e-2),
    friction: mostly(decades(1e-4, 2), 0),
    wearRateIndex: decades(1e-5, 1),
    angleGrowthIndex: mostly(0, even(0, 0.01)),
    bushModulus: decades(1e6, 2e11),
    bushStrength: oneOf(decades(1e6, 2e8), undefined),
    bushWearResistance: decades(1e6, 1e14),
    bushWearExponent: mostly(even(0.1, 10), decades(10, 1000)),
    baseWearExponent: even(0.1, 11),
    baseWearThreshold: decades(1e2, 1e7),
  },
  "roller-screw": {
    workingStarts: whole(-30, 30),
    diameterRatio: mostly((p) => whole(1, 60)(p) / 2, decades(0.1, 10)),
    pitch: decades(1e-5, 0.05),
    flankAngle: even(0.1 * DEGREE, 89.9 * DEGREE),
    friction: decades(1e-3, 10),
    screwDeviation: DEVIATION,
    rollerDeviation: DEVIATION,
    nutDeviation: DEVIATION,
  },
  "line-film": {
    radius1: mostly(eitherSign(decades(1e-4, 10)), 0),
    speed1: oneOf(eitherSign(decades(1e-6, 100)), 0, 15),
    ...WIDE_FILM,
  },
  "gear-film": {
    pinionShift: mostly(0, even(-0.5, 0.8)),
    gearShift: mostly(0, even(-0.5, 0.8)),
    pinionTeeth: whole(1, 60),
    gearTeeth: (p) => Math.round(decades(5, 1e5)(p)),
    pressureAngle: mostly(even(2 * DEGREE, 45 * DEGREE), even(45 * DEGREE, 89.9 * DEGREE)),
    speed: mostly(decades(1e-3, 1e4), 0),
    ...WIDE_FILM,
  },
  "bearing-film": {
    rollerDiameter: decades(1e-4, 0.5),
    rollerCount: whole(3, 60),
    speed: mostly(decades(1e-3, 1e4), 0),
    ...WIDE_FILM,
  },
  oil: {
    viscosity40: decades(1e-7, 1),
    viscosity100: decades(5e-8, 1e-3),
    temperature: mostly(decades(20, 3000), oneOf(253.15, 423.15)),
  },
};

/** Now and then, a value near either end of the floating-point range, for each input that may be any positive number. */
export function extremeInputs(model) {
  const isAnySize = (input) => input.above === 0 && !input.whole && input.below === undefined;
  const ordinary = Object.entries(ORDINARY[model.name]);
  const unbounded = ordinary.filter(([name]) => isAnySize(model.inputs[name]));
  return Object.fromEntries(unbounded.map(([name, usual]) => [name, mostly(usual, mostly(usual, anySize))]));
}
