// The equations of ../guide.ts, for one-point contact whose angle does not grow.
import { atan, atanhRatio, exp, expm1Ratio, log, reciprocal } from "../../numeric/simd/elementary.js";
import { isBetween, max, min, select } from "../../numeric/simd/select.js";
import type { InputValues } from "../define-model.js";
import { contactModulus, elasticLimit } from "../kernels/contact.js";
import { defineKernel, type Kernel } from "../kernels/kernel.js";
import type { NamesOf, Pass } from "../kernels/passes.js";
import { DEGREE, WIDEST_SINE_SQUARED } from "../laws/contact.js";
import { SMALL_SHARE } from "../laws/plausible.js";
import { GUIDE_CAUTIONS, guide, PAST_LIFE } from "./model.js";

type Materials =
  "modulus" | "perBushThreshold" | "perBaseThreshold" | "overlap" | "strength" | "elasticLimit";
type Wear = "overBush" | "overBase" | "bushLog" | "ratioLog" | "relativeWear" | "steadyPath";
type GuidePass = Pass<NamesOf<typeof guide> | Materials | Wear | "sineSquared" | "halfSpread" | "isEndless">;

/** Up to this exponent, no power in a row that is taken leaves the range of `exp`. */
const STEEPEST_WEAR = 10;
/** Closer than this share to a wear threshold, the life hangs on the last digits of the stress. */
const NEAR_THRESHOLD = 1e-3;

const materials: GuidePass = (x, rows) => {
  rows.require(max(x.bushWearExponent, x.baseWearExponent).above(STEEPEST_WEAR).not());
  rows.require(x.angleGrowthIndex.above(0).not());
  rows.requireModerate(x.bushWearResistance, x.baseWearResistance, x.baseLength);
  const bushStrength = select(x.bushStrength.above(0), x.bushStrength, Infinity);
  const bushLimit = select(x.bushStrength.above(0), Infinity, elasticLimit(x.bushModulus));
  const baseLimit = select(x.baseStrength.above(0), Infinity, elasticLimit(x.baseModulus));
  return {
    elasticLimit: min(bushLimit, baseLimit),
    modulus: contactModulus(x.bushModulus, x.bushPoisson, x.baseModulus, x.basePoisson),
    perBushThreshold: reciprocal(x.bushWearThreshold),
    perBaseThreshold: reciprocal(x.baseWearThreshold),
    overlap: x.bushWearResistance.over(x.baseWearResistance.times(x.baseLength)),
    strength: select(x.baseStrength.below(bushStrength), x.baseStrength, bushStrength),
  };
};

/** Eqs. 2, 3 and 8, with sineSquared = sin²(α0/2). */
const contact: GuidePass = (x, rows) => {
  const stiffness = x.modulus.times(x.radialClearance);
  const sineSquared = x.force.over(stiffness.times(x.bushLength).times(Math.PI));
  rows.require(sineSquared.below(0.999999 * WIDEST_SINE_SQUARED));
  rows.caution(GUIDE_CAUTIONS.wideContact, rows.exceeds(sineSquared, Math.sin(10 * DEGREE) ** 2));
  const cosine = sineSquared.subtractedFrom(1).sqrt();
  const shape = cosine.plus(1).times(sineSquared.sqrt());
  const contactPressure = stiffness.times(shape).over(cosine.times(x.diameter));
  rows.require(contactPressure.above(1e-50));
  return { sineSquared, contactPressure, frictionStress: contactPressure.times(x.friction) };
};

/** Φ = B·((τ − τ0)/τ0)^−m. `bushLog` is the logarithm of the bush's B/Φ, and `ratioLog` that of the rod's over it. */
const logarithms: GuidePass = (x, rows) => {
  const overBush = x.frictionStress.times(x.perBushThreshold).minus(1);
  const overBase = x.frictionStress.times(x.perBaseThreshold).minus(1);
  const [bushGap, baseGap] = [overBush.abs(), overBase.abs()];
  rows.require(
    bushGap.above(NEAR_THRESHOLD),
    baseGap.above(NEAR_THRESHOLD),
    bushGap.plus(baseGap).below(1e9),
  );
  const bushLog = log(bushGap).times(x.bushWearExponent);
  return { overBush, overBase, bushLog, ratioLog: log(baseGap).times(x.baseWearExponent).minus(bushLog) };
};

/** Eq. 7, and the path at a stress that stayed as it is when new. */
const resistances: GuidePass = (x) => {
  const bothWear = x.overBush.above(0).and(x.overBase.above(0));
  return {
    relativeWear: exp(x.ratioLog).times(x.overlap).times(x.bushLength).and(bothWear),
    steadyPath: exp(x.bushLog.times(-1)).times(x.bushWearResistance).times(x.allowedWear),
  };
};

/** Eqs. 4 and 5. */
const wear: GuidePass = (x, rows) => {
  const effectiveWear = x.wearRateIndex.times(x.allowedWear);
  rows.caution(GUIDE_CAUTIONS.beyondFit, effectiveWear.above(x.radialClearance.times(0.2)));
  const reach = effectiveWear.over(x.radialClearance);
  const change = reach.times(x.relativeWear.minus(1));
  // Beyond these, the worn pressure is a small difference of large terms.
  rows.require(reach.below(2), isBetween(change, -0.9, 1e9));
  const wornPressure = x.contactPressure.times(change.plus(1));
  const pressure = max(x.contactPressure, wornPressure);
  rows.caution(GUIDE_CAUTIONS.crushed, rows.exceeds(pressure, x.strength));
  rows.caution(GUIDE_CAUTIONS.notElastic, rows.exceeds(pressure, x.elasticLimit));

  // The stress above the threshold grows by a share g over the life; halfSpread is s = g/(2 + g).
  const rise = change.times(x.overBush.plus(1));
  const wornOverBush = x.overBush.plus(rise);
  const isEndless = x.overBush.below(0).or(wornOverBush.below(-NEAR_THRESHOLD));
  rows.caution(GUIDE_CAUTIONS.endless, isEndless);
  return { wornPressure, isEndless, halfSpread: rise.over(wornOverBush.plus(x.overBush)) };
};

/** Eq. 9: meanDecay = (L/g)·(e^((1−m)·L) − 1)/((1−m)·L), where L = log(1 + g) = 2·atanh(s) and g = 2s/(1 − s). */
const decay: GuidePass = (x, rows) => {
  const s = x.halfSpread;
  const ratio = atanhRatio(s);
  const power = ratio.times(s.plus(s).times(x.bushWearExponent.subtractedFrom(1)));
  const seriesHold = s.abs().below(0.172).and(power.abs().below(0.35));
  rows.require(x.isEndless.or(seriesHold.and(x.steadyPath.below(1e300))));
  const path = x.steadyPath.times(s.subtractedFrom(1)).times(ratio).times(expm1Ratio(power));
  return { frictionPath: select(x.isEndless, Infinity, path) };
};

const plausibility: GuidePass = (x, rows) => {
  const wornGap = x.radialClearance.plus(x.allowedWear);
  const distance = select(x.distance.above(0), x.distance, 0);
  rows.caution(GUIDE_CAUTIONS.rodWearsFirst, rows.exceeds(x.relativeWear, 1));
  rows.caution(GUIDE_CAUTIONS.notSmall, wornGap.above(x.diameter.times(SMALL_SHARE)));
  rows.caution(GUIDE_CAUTIONS.overhang, x.bushLength.above(x.baseLength));
  rows.caution(GUIDE_CAUTIONS.pastLife, rows.exceeds(x.frictionPath, distance.times(1 / PAST_LIFE)).not());
  return {};
};

const angles: GuidePass = ({ sineSquared }) => {
  const tangent = sineSquared.over(sineSquared.subtractedFrom(1)).sqrt();
  const halfAngle = atan(tangent).times(2);
  return { halfAngle, wornHalfAngle: halfAngle };
};

const baseWear: GuidePass = (x) => ({ baseWear: x.relativeWear.times(x.allowedWear) });

const life: GuidePass = (x, rows) => {
  rows.requireModerate(x.speed);
  return { life: x.frictionPath.over(x.speed) };
};

export const guideKernel: Kernel = defineKernel({
  model: guide,
  cautions: GUIDE_CAUTIONS,
  constants: (x: InputValues<typeof guide.inputs>) => (x.contact === "one-point" ? {} : undefined),
  passes: [materials, contact, logarithms, resistances, wear, decay, plausibility],
  extras: [life, baseWear, angles],
});
