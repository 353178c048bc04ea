import { type BitColumn, bitColumn, expColumn, logColumn } from "../../numeric/column-math.js";
import type { InputValues } from "../define-model.js";
import type { guide } from "../guide.js";
import { contactModulus, DEGREE } from "../laws/contact.js";
import { meanDecay } from "../laws/wear.js";
import type { Kernel } from "./kernel.js";

type Fixed = InputValues<typeof guide.inputs>;

const MAY_VARY = ["force", "diameter", "radialClearance", "bushLength", "friction", "allowedWear", "speed"];
/** Keeps clear of each caution's threshold, so that rounding cannot put a row on the other side. */
const CLEAR = 0.999999;
const WIDEST_SINE_SQUARED: number = CLEAR * Math.sin(10 * DEGREE) ** 2;
/** Up to this exponent no power of a plain row leaves the range of expColumn. */
const STEEPEST_WEAR = 10;

interface Work {
  inputs: Record<string, Float64Array>;
  done: Uint8Array;
  sineSquared: Float64Array;
  pressure: Float64Array;
  /** In turn: (τ − τ0)/τ0, its logarithm, and Φ/B. */
  bush: BitColumn;
  /** The same for the rod, ending as the bush's Φ/B over the rod's. */
  base: BitColumn;
  /** c_h·Σ·H/ε: the relative change in pressure over the life. */
  change: Float64Array;
  baseWear: Float64Array;
  path: Float64Array;
}

function contactPass(
  { inputs, done, sineSquared, pressure, bush, base }: Work,
  x: Fixed,
  count: number,
): void {
  const { force, diameter, radialClearance, bushLength, friction } = inputs;
  const modulus = contactModulus(x.bushModulus, x.bushPoisson, x.baseModulus, x.basePoisson);
  const stiffness = Math.PI * modulus;
  const widest = WIDEST_SINE_SQUARED + 0;
  const perBushThreshold = 1 / x.bushWearThreshold;
  const perBaseThreshold = 1 / x.baseWearThreshold;
  const bushExcess = bush.values;
  const baseExcess = base.values;
  for (let row = 0; row < count; row++) {
    const clearance = radialClearance[row];
    const sine2 = force[row] / (stiffness * bushLength[row] * clearance);
    const cosine = Math.sqrt(1 - sine2);
    const peak = (modulus * clearance * (1 + cosine) * Math.sqrt(sine2)) / (diameter[row] * cosine);
    const stress = friction[row] * peak;
    const overBush = stress * perBushThreshold - 1;
    const overBase = stress * perBaseThreshold - 1;
    sineSquared[row] = sine2;
    pressure[row] = peak;
    bushExcess[row] = overBush;
    baseExcess[row] = overBase;
    // Right at a threshold, Φ hangs on the last digits of the stress.
    const isClear = overBush > 1e-3 && overBush < 1e9 && Math.abs(overBase) > 1e-3 && overBase < 1e9;
    done[row] = sine2 < widest && isClear ? 1 : 0;
  }
}

function resistancePass({ bush, base }: Work, x: Fixed, count: number): void {
  logColumn(bush, count);
  logColumn(base, count);
  const bushTerms = bush.values;
  const baseTerms = base.values;
  const bushPower = -x.bushWearExponent;
  const basePower = -x.baseWearExponent;
  for (let row = 0; row < count; row++) {
    const bushTerm = bushPower * bushTerms[row];
    bushTerms[row] = bushTerm;
    baseTerms[row] = bushTerm - basePower * baseTerms[row];
  }
  expColumn(bushTerms, count);
  expColumn(baseTerms, count);
}

function wearPass(
  { inputs, done, pressure, bush, base, change, baseWear, path }: Work,
  x: Fixed,
  count: number,
): void {
  const { radialClearance, bushLength, friction, allowedWear } = inputs;
  const { bushWearThreshold, baseWearThreshold, bushWearResistance, wearRateIndex } = x;
  const overlap = bushWearResistance / x.baseWearResistance / x.baseLength;
  const strength = CLEAR * Math.min(x.bushStrength ?? Infinity, x.baseStrength ?? Infinity);
  const bushTerms = bush.values;
  const ratios = base.values;
  for (let row = 0; row < count; row++) {
    const peak = pressure[row];
    const stress = friction[row] * peak;
    const depth = allowedWear[row];
    const relativeWear = stress > baseWearThreshold ? overlap * bushLength[row] * ratios[row] : 0;
    const reach = (wearRateIndex * depth) / radialClearance[row];
    const relativeChange = reach * (relativeWear - 1);
    const growth = (stress * relativeChange) / (stress - bushWearThreshold);
    change[row] = relativeChange;
    baseWear[row] = relativeWear * depth;
    path[row] = bushWearResistance * bushTerms[row] * depth;
    ratios[row] = growth;
    const isPlain =
      reach < 0.1999 && growth > -0.9 && peak < strength && peak * (1 + relativeChange) < strength;
    if (!isPlain) done[row] = 0;
  }
}

/** Multiplies by `meanDecay`, whose binomial series serves for the small growths that are usual. */
function decayPass({ base, path }: Work, exponent: number, count: number): void {
  const c1 = -exponent / 2;
  const c2 = (-c1 * (exponent + 1)) / 3;
  const c3 = (-c2 * (exponent + 2)) / 4;
  const c4 = (-c3 * (exponent + 3)) / 5;
  const c5 = (-c4 * (exponent + 4)) / 6;
  const c6 = (-c5 * (exponent + 5)) / 7;
  const c7 = (-c6 * (exponent + 6)) / 8;
  const c8 = (-c7 * (exponent + 7)) / 9;
  const c9 = (-c8 * (exponent + 8)) / 10;
  // Up to here the first term left out is below 1e-13.
  const reach = 0.05 * Math.min(1, 2 / exponent);
  const growths = base.values;
  for (let row = 0; row < count; row++) {
    const g = growths[row];
    const g2 = g * g;
    const higher = c4 + g * c5 + g2 * (c6 + g * c7 + g2 * (c8 + g * c9));
    path[row] *= Math.abs(g) < reach ? 1 + g * c1 + g2 * (c2 + g * c3 + g2 * higher) : meanDecay(g, exponent);
  }
}

/** The outputs that few studies ask for. */
function otherOutputs({
  inputs,
  sineSquared,
  pressure,
  change,
  path,
}: Work): Record<string, (row: number) => number> {
  const halfAngle = (row: number): number => 2 * Math.asin(Math.sqrt(sineSquared[row]));
  return {
    halfAngle,
    wornHalfAngle: halfAngle,
    frictionStress: (row) => inputs.friction[row] * pressure[row],
    wornPressure: (row) => pressure[row] * (1 + change[row]),
    life: (row) => path[row] / inputs.speed[row],
  };
}

/** `guide` with one-point contact whose angle does not grow, for fixed materials. */
export const guideKernel: Kernel = ({ fixed, varying, inputs, outputs, done }) => {
  if (outputs.wear || varying.length === 0 || !varying.every((name) => MAY_VARY.includes(name)))
    return undefined;
  const x = fixed as Fixed;
  const column = (): Float64Array => new Float64Array(done.length);
  const work: Work = {
    inputs,
    done,
    sineSquared: column(),
    pressure: outputs.contactPressure ?? column(),
    bush: bitColumn(done.length),
    base: bitColumn(done.length),
    change: column(),
    baseWear: outputs.baseWear ?? column(),
    path: outputs.frictionPath ?? column(),
  };
  const others = Object.entries(otherOutputs(work)).flatMap(([name, valueAt]) => {
    const target = outputs[name];
    return target ? [{ target, valueAt }] : [];
  });
  return (count) => {
    const isSteep = !(Math.max(x.bushWearExponent, x.baseWearExponent) <= STEEPEST_WEAR);
    if (x.contact !== "one-point" || x.angleGrowthIndex !== 0 || isSteep) {
      done.fill(0, 0, count);
      return;
    }
    contactPass(work, x, count);
    resistancePass(work, x, count);
    wearPass(work, x, count);
    decayPass(work, x.bushWearExponent, count);
    for (const { target, valueAt } of others) {
      for (let row = 0; row < count; row++) target[row] = valueAt(row);
    }
  };
};
