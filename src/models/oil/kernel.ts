// The equations of ../oil.ts.
import { exp, log, polynomial } from "../../numeric/simd/elementary.js";
import type { Lanes } from "../../numeric/simd/lanes.js";
import { isBetween } from "../../numeric/simd/select.js";
import { defineKernel, type Kernel } from "../kernels/kernel.js";
import type { NamesOf, Pass } from "../kernels/passes.js";
import {
  CENTISTOKES,
  COLDEST,
  HOTTEST,
  KELVIN_40,
  LOG_40_TO_100,
  OIL_CAUTIONS,
  OIL_TYPES,
  type OilType,
  oil,
  THICK,
  TOP_OF_CHART,
} from "./model.js";

type OilPass = Pass<
  | NamesOf<typeof oil>
  | "log40"
  | "log100"
  | "slope"
  | "share"
  | "chartValue"
  | "estimate"
  | "factor"
  | "exponent"
>;

function lowViscosityTerm(centistokes: Lanes): Lanes {
  return exp(polynomial(centistokes, [-1.47, -1.84, -0.51])).and(centistokes.below(THICK));
}

/** The logarithm of ASTM D341's Z. */
function logChartValue(viscosity: Lanes): Lanes {
  const centistokes = viscosity.times(1 / CENTISTOKES);
  return log(centistokes.plus(0.7).plus(lowViscosityTerm(centistokes)));
}

const at40: OilPass = (x) => ({ log40: logChartValue(x.viscosity40) });

const at100: OilPass = (x) => ({ log100: logChartValue(x.viscosity100) });

/** log log Z is linear in log T. */
const slope: OilPass = (x, rows) => {
  rows.require(x.viscosity100.below(x.viscosity40), x.viscosity40.below(1e9), x.log100.above(0.1));
  return { slope: log(x.log100.over(x.log40)) };
};

const share: OilPass = ({ temperature }, rows) => {
  rows.require(isBetween(temperature, 50, 2000));
  rows.caution(OIL_CAUTIONS.extrapolated, temperature.below(COLDEST).or(temperature.above(HOTTEST)));
  return { share: log(temperature.times(1 / KELVIN_40)).times(1 / LOG_40_TO_100) };
};

const chartValue: OilPass = (x, rows) => {
  const logValue = x.log40.times(exp(x.share.times(x.slope)));
  rows.require(logValue.below(100));
  const value = exp(logValue);
  rows.caution(OIL_CAUTIONS.solid, rows.exceeds(value, TOP_OF_CHART));
  return { chartValue: value };
};

/** What Newton's method takes off an estimate of the viscosity at a Z. */
function newtonStep(centistokes: Lanes, value: Lanes): Lanes {
  const term = lowViscosityTerm(centistokes);
  const gradient = polynomial(centistokes, [1.84, 1.02]).times(term).subtractedFrom(1);
  return centistokes.plus(0.7).plus(term).minus(value).over(gradient).and(centistokes.below(THICK));
}

const firstStep: OilPass = (x) => {
  const guess = x.chartValue.minus(0.7);
  return { estimate: guess.minus(newtonStep(guess, x.chartValue)) };
};

/** Two steps are enough from about 1.3 cSt up. The error that is left is below a tenth of the last one's square. */
const secondStep: OilPass = (x, rows) => {
  const change = newtonStep(x.estimate, x.chartValue);
  rows.require(change.below(3e-6));
  const kinematicViscosity = x.estimate.minus(change).times(CENTISTOKES);
  return { kinematicViscosity, viscosity: kinematicViscosity.times(x.density) };
};

const pressureViscosity: OilPass = (x) => ({
  pressureViscosity: exp(log(x.kinematicViscosity).times(x.exponent)).times(x.factor),
});

export const oilKernel: Kernel = defineKernel({
  model: oil,
  cautions: OIL_CAUTIONS,
  constants: (x: { oilType?: OilType }) => OIL_TYPES[x.oilType ?? "mineral"],
  passes: [at40, at100, slope, share, chartValue, firstStep, secondStep],
  extras: [pressureViscosity],
});
