import { choice, defineModel, invalid, quantity } from "../define-model.js";

export const CENTISTOKES = 1e-6;
const ZERO_CELSIUS = 273.15;
export const KELVIN_40 = ZERO_CELSIUS + 40;
export const LOG_40_TO_100 = Math.log((ZERO_CELSIUS + 100) / KELVIN_40);
export const COLDEST = ZERO_CELSIUS - 20;
export const HOTTEST = ZERO_CELSIUS + 150;
/** In cSt. Above this, the low-viscosity term of Z is lost in rounding. */
export const THICK = 7;
/** In cSt. */
export const TOP_OF_CHART = 2e7;

function lowViscosityTerm(centistokes: number): number {
  return centistokes > THICK ? 0 : Math.exp(-1.47 - 1.84 * centistokes - 0.51 * centistokes * centistokes);
}

/** ASTM D341's Z. */
function chartValue(centistokes: number): number {
  return centistokes + 0.7 + lowViscosityTerm(centistokes);
}

/** The inverse of `chartValue`. Z is convex, so Newton's method falls steadily to the root from above. */
function centistokesAt(value: number): number {
  let centistokes = value - 0.7;
  for (let step = 0; centistokes <= THICK && step < 10; step++) {
    const term = lowViscosityTerm(centistokes);
    const change = (centistokes + 0.7 + term - value) / (1 - (1.84 + 1.02 * centistokes) * term);
    centistokes -= change;
    if (change < 1e-8) break;
  }
  return centistokes;
}

/** Gold's α = s·ν^t, with s in 1/GPa and ν in cSt, for ν in m²/s and α in 1/Pa. */
function gold(s: number, t: number): { factor: number; exponent: number } {
  return { factor: (s * 1e-9) / CENTISTOKES ** t, exponent: t };
}

/** α = factor·ν^exponent, in SI. */
export const OIL_TYPES = {
  mineral: { factor: 112.2e-9, exponent: 0.163 },
  "mineral-gear": gold(9.904, 0.139),
  pao: gold(7.382, 0.1335),
  ester: gold(6.605, 0.136),
  pag: gold(5.489, 0.1485),
};

export type OilType = keyof typeof OIL_TYPES;

/** In the order in which they are raised. */
export const OIL_CAUTIONS = {
  extrapolated: "the temperature is outside −20 to 150 °C, far from the two at which the viscosity is known",
  solid: "the viscosity is above 2e7 cSt, where the ASTM D341 chart ends: the oil hardly flows",
};

export const oil = defineModel({
  name: "oil",
  summary: "Viscosity of an oil at its working temperature, from its data sheet",
  source:
    "ASTM D341, Viscosity-temperature equations and charts for liquid petroleum or hydrocarbon products",
  departures: ["pressureViscosity is not part of the standard: it is an estimate for the type of oil."],
  inputs: {
    viscosity40: quantity("cSt", "Kinematic viscosity at 40 °C", { above: 0 }),
    viscosity100: quantity("cSt", "Kinematic viscosity at 100 °C", { above: 0 }),
    density: quantity("kg/m^3", "Density at the working temperature", { above: 0 }),
    temperature: quantity("degC", "Working temperature", { above: -ZERO_CELSIUS }),
    oilType: {
      ...choice(Object.keys(OIL_TYPES) as OilType[], "Base oil, for pressureViscosity", {
        default: "mineral",
      }),
      // For whoever calls `evaluate` directly.
      optional: true,
    },
  },
  outputs: {
    kinematicViscosity: quantity("cSt", "Kinematic viscosity at the working temperature"),
    viscosity: quantity("Pa*s", "Dynamic viscosity at the working temperature"),
    pressureViscosity: quantity("1/GPa", "Pressure-viscosity coefficient, estimated for the type of oil"),
  },
  evaluate(x, caution) {
    if (x.viscosity100 >= x.viscosity40) {
      return invalid("viscosity100 must be below viscosity40: an oil thins as it warms");
    }
    const log40 = Math.log(chartValue(x.viscosity40 / CENTISTOKES));
    const log100 = Math.log(chartValue(x.viscosity100 / CENTISTOKES));
    if (!(log100 > 0)) return invalid("viscosity100 is below 0.12 cSt, where the ASTM D341 chart ends");

    // log log Z is linear in log T, whatever the base of the logarithms.
    const share = Math.log(x.temperature / KELVIN_40) / LOG_40_TO_100;
    const value = Math.exp(log40 * Math.exp(share * Math.log(log100 / log40)));
    if (value === Infinity) return invalid("the temperature is far too low: the oil is solid");
    const kinematicViscosity = centistokesAt(value) * CENTISTOKES;

    if (x.temperature < COLDEST || x.temperature > HOTTEST) {
      caution(OIL_CAUTIONS.extrapolated);
    }
    if (value > TOP_OF_CHART) caution(OIL_CAUTIONS.solid);
    const { factor, exponent } = OIL_TYPES[x.oilType ?? "mineral"];
    return {
      kinematicViscosity,
      viscosity: kinematicViscosity * x.density,
      pressureViscosity: factor * Math.exp(exponent * Math.log(kinematicViscosity)),
    };
  },
});
