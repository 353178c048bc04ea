import {
  columnCell,
  columnLoop,
  FEWEST_LOOP_ROWS,
  once,
  scalarCell,
} from "../../numeric/simd/column-loop.js";
import { atanhRatio, exp, expm1Ratio, log } from "../../numeric/simd/elementary.js";
import type { Lanes } from "../../numeric/simd/lanes.js";
import type { InputValues } from "../define-model.js";
import type { guide } from "../guide.js";
import { contactModulus, DEGREE } from "../laws/contact.js";
import type { Kernel } from "./kernel.js";

const ROW_INPUTS = ["force", "diameter", "radialClearance", "bushLength", "friction", "allowedWear"] as const;
const RESULTS = [
  "sineSquared",
  "contactPressure",
  "frictionStress",
  "frictionPath",
  "baseWear",
  "wornPressure",
] as const;
const WORKING = [
  "holds",
  "overBush",
  "overBase",
  "bushLog",
  "ratioLog",
  "relativeWear",
  "halfSpread",
] as const;

/** Keeps clear of each caution's threshold, so that rounding cannot put a row on the other side. */
const CLEAR = 0.999999;
/** Up to this exponent, no power in a plain row leaves the range of `exp`. */
const STEEPEST_WEAR = 10;

const CONSTANTS = {
  modulus: (x) => contactModulus(x.bushModulus, x.bushPoisson, x.baseModulus, x.basePoisson),
  perBushThreshold: (x) => 1 / x.bushWearThreshold,
  perBaseThreshold: (x) => 1 / x.baseWearThreshold,
  bushPower: (x) => -x.bushWearExponent,
  basePower: (x) => -x.baseWearExponent,
  resistance: (x) => x.bushWearResistance,
  overlap: (x) => x.bushWearResistance / x.baseWearResistance / x.baseLength,
  wearRateIndex: (x) => x.wearRateIndex,
  strength: (x) => CLEAR * Math.min(x.bushStrength ?? Infinity, x.baseStrength ?? Infinity),
} satisfies Record<string, (x: InputValues<typeof guide.inputs>) => number>;

type ConstantName = keyof typeof CONSTANTS;
type ColumnName = (typeof ROW_INPUTS | typeof RESULTS | typeof WORKING)[number];

type Read = (name: ColumnName | ConstantName) => Lanes;
/** Some of the equations of guide.ts, without a branch. `holds` is a mask of the rows that they hold for so far. */
type Pass = (read: Read) => Partial<Record<ColumnName, Lanes>>;

const contact: Pass = (read) => {
  const stiffness = read("modulus").times(read("radialClearance"));
  const sineSquared = read("force").over(stiffness.times(read("bushLength")).times(Math.PI));
  const cosine = sineSquared.subtractedFrom(1).sqrt();
  const shape = cosine.plus(1).times(sineSquared.sqrt());
  const contactPressure = stiffness.times(shape).over(cosine.times(read("diameter")));
  const holds = sineSquared
    .below(CLEAR * Math.sin(10 * DEGREE) ** 2)
    .and(contactPressure.below(read("strength")));
  return { sineSquared, contactPressure, frictionStress: contactPressure.times(read("friction")), holds };
};

/** Φ = B·((τ − τ0)/τ0)^−m. Right at a threshold it hangs on the last digits of the stress. */
const logarithms: Pass = (read) => {
  const stress = read("frictionStress");
  const overBush = stress.times(read("perBushThreshold")).minus(1);
  const overBase = stress.times(read("perBaseThreshold")).minus(1);
  const isClear = overBush.above(1e-3).and(overBase.abs().above(1e-3));
  const holds = read("holds").and(isClear).and(overBush.plus(overBase).below(1e9));
  const bushLog = log(overBush).times(read("bushPower"));
  return {
    overBush,
    overBase,
    bushLog,
    ratioLog: bushLog.minus(log(overBase.abs()).times(read("basePower"))),
    holds,
  };
};

const resistances: Pass = (read) => {
  const relativeWear = exp(read("ratioLog")).times(read("overlap")).times(read("bushLength"));
  const frictionPath = exp(read("bushLog")).times(read("resistance")).times(read("allowedWear"));
  return { relativeWear: relativeWear.and(read("overBase").above(0)), frictionPath };
};

const wear: Pass = (read) => {
  const [depth, relativeWear, overBush] = [read("allowedWear"), read("relativeWear"), read("overBush")];
  const reach = depth.times(read("wearRateIndex")).over(read("radialClearance"));
  const change = reach.times(relativeWear.minus(1));
  const wornPressure = read("contactPressure").times(change.plus(1));
  const holds = read("holds")
    .and(reach.below(CLEAR * 0.2))
    .and(wornPressure.below(read("strength")));
  // The stress above the threshold grows by a share g over the life; this is s = g/(2 + g).
  const rise = change.times(overBush.plus(1));
  const halfSpread = rise.over(rise.plus(overBush).plus(overBush));
  return { baseWear: relativeWear.times(depth), wornPressure, halfSpread, holds };
};

/** meanDecay = (L/g)·(e^((1−m)·L) − 1)/((1−m)·L), where L = log(1 + g) = 2·atanh(s) and g = 2s/(1 − s). */
const decay: Pass = (read) => {
  const s = read("halfSpread");
  const ratio = atanhRatio(s);
  const power = ratio.times(s.plus(s).times(read("bushPower").plus(1)));
  const frictionPath = read("frictionPath").times(s.subtractedFrom(1)).times(ratio).times(expm1Ratio(power));
  return { frictionPath, holds: read("holds").and(s.abs().below(0.172)).and(power.abs().below(0.35)) };
};

/** Short loops, because the processor overlaps their turns, and would wait on one long chain of operations. */
const PASSES: Pass[] = [contact, logarithms, resistances, wear, decay];

function cellsFor<Name extends string>(
  names: readonly Name[],
  make: () => Float64Array,
): Record<Name, Float64Array> {
  return Object.fromEntries(names.map((name) => [name, make()])) as Record<Name, Float64Array>;
}

const CONSTANT_NAMES = Object.keys(CONSTANTS) as ConstantName[];

const guideLoops = once(() => {
  const cells = {
    ...cellsFor([...ROW_INPUTS, ...RESULTS, ...WORKING], columnCell),
    ...cellsFor(CONSTANT_NAMES, scalarCell),
  };
  const loops = PASSES.map((pass) =>
    columnLoop((body) => {
      const results = pass((name) => body.load(cells[name]));
      for (const [name, value] of Object.entries(results)) body.store(cells[name as ColumnName], value);
      if (pass === PASSES.at(-1) && results.holds) body.flag(results.holds.not());
    }),
  );
  return { cells, loops };
});

/** `guide` with one-point contact whose angle does not grow, for fixed materials. */
export const guideKernel: Kernel = ({ fixed, varying, inputs, outputs }) => {
  const mayVary: readonly string[] = [...ROW_INPUTS, "speed"];
  if (outputs.wear || !varying.every((name) => mayVary.includes(name))) return undefined;
  const x = fixed as InputValues<typeof guide.inputs>;
  return (count) => {
    const isSteep = !(Math.max(x.bushWearExponent, x.baseWearExponent) <= STEEPEST_WEAR);
    if (count < FEWEST_LOOP_ROWS || x.contact !== "one-point" || x.angleGrowthIndex !== 0 || isSteep)
      return undefined;
    const { cells, loops } = guideLoops();
    for (const name of CONSTANT_NAMES) cells[name].fill(CONSTANTS[name](x));
    for (const name of ROW_INPUTS) cells[name].set(inputs[name].subarray(0, count));
    const leftOver = loops.map((loop) => loop(count)).at(-1);
    for (const name of RESULTS) outputs[name]?.set(cells[name].subarray(0, count));

    const { sineSquared, frictionPath } = cells;
    for (const angles of [outputs.halfAngle, outputs.wornHalfAngle]) {
      for (let row = 0; angles && row < count; row++)
        angles[row] = 2 * Math.asin(Math.sqrt(sineSquared[row]));
    }
    const { life } = outputs;
    for (let row = 0; life && row < count; row++) life[row] = frictionPath[row] / inputs.speed[row];
    return leftOver;
  };
};
