import { choice, defineModel, invalid, material, quantity } from "../define-model.js";
import { CONTACT_TOO_WIDE, contactModulus, DEGREE, onePointContact, pressureShape } from "../laws/contact.js";
import { elasticPair, exactContact, NO_EXACT_CONTACT } from "../laws/exact-contact.js";
import { elasticLimitUnless, NOT_ELASTIC, SMALL_SHARE } from "../laws/plausible.js";
import { depthAfter, distancePerDepth, distanceToWear, WEAR_OVERFLOW, type WearLaw } from "../laws/wear.js";
import { ELASTIC_AND_WEAR, propertyInputs } from "../materials.js";

/** In the order in which they are raised. */
export const GUIDE_CAUTIONS = {
  wideContact: "one-point contact understates the pressure above a 20° half-angle",
  crushed: "the contact pressure exceeds the compressive strength",
  notElastic: NOT_ELASTIC,
  beyondFit: "wearRateIndex·allowedWear/radialClearance exceeds 0.2, far from the fitted range",
  endless: "the life is infinite only because the friction stress is below the bush's wear threshold",
  rodWearsFirst:
    "the rod wears deeper than allowedWear before the bush does, so the guide cannot last this life",
  notSmall:
    "radialClearance plus allowedWear exceeds a tenth of the diameter, so the bush no longer fits the rod",
  overhang: "bushLength exceeds baseLength, so the rod cannot carry the whole bush",
  pastLife: "the distance is beyond the life: the bush is worn out before it, so wear has no meaning",
  wrapped: "the worn half-angle exceeds 90°, which a bush with clearance cannot reach",
};

/** A distance copied from a rounded life is not beyond it. */
export const PAST_LIFE = 1.001;

export const guide = defineModel({
  name: "guide",
  summary: "Wear life of a polymer bush sliding on a steel rod",
  source:
    "Chernets, Kornienko and Zakhariia (2021), Calculation of durability of cylindrical metal-polymer " +
    "steel - epoxy composite DK-6 sliding guide, doi:10.18372/0370-2197.3(92).15931",
  advice: [
    "guide reproduces its paper: the bush never beds in, and has no wall, heat or play.",
    "On the paper's case, a bush that beds in slides 6953 km, five times guide's 1363 km.",
    "Doubling its clearance then costs 3 % of the life, where guide says 60 %.",
    'For a real part use the model bushing: start from "tribopt init slide".',
  ],
  departures: [
    "The wear resistance of dk6 (1.1e10, printed as 1.2e11) and the wear rate index (not printed) are fitted to the paper's own tables.",
    "The life formula follows eq. 9, with the wear rate index applied once; eq. 13 is negative as printed.",
    "The base's overlap is the ratio of the lengths, as in the paper's example.",
    "The shear modulus follows from E = 2G(1+ν); the paper prints a division.",
  ],
  inputs: {
    force: quantity("N", "Radial load on the slider", { above: 0 }),
    diameter: quantity("mm", "Diameter of the rod", { above: 0 }),
    radialClearance: quantity("mm", "Bore radius minus rod radius", { above: 0 }),
    bushLength: quantity("mm", "Length of the bush", { above: 0, default: 100 }),
    baseLength: quantity("mm", "Length of the rod that the bush travels over", { above: 0, default: 500 }),
    friction: quantity("", "Coefficient of sliding friction", { atLeast: 0, default: 0.09 }),
    allowedWear: quantity("mm", "Wear depth of the bush that ends its life", { above: 0, default: 0.5 }),
    bush: material("Material of the bush", { default: "dk6" }),
    base: material("Material of the rod", { default: "steel-45" }),
    contact: choice(["one-point", "exact"], "The paper's approximation, or its contact equation in full", {
      default: "one-point",
    }),
    wearRateIndex: quantity("", "Share of the wear that changes the pressure, c_h", {
      atLeast: 0,
      default: 0.0019,
    }),
    angleGrowthIndex: quantity("", "Share of the wear that widens the contact, c_αh", {
      atLeast: 0,
      default: 0,
    }),
    speed: quantity("m/s", "Mean sliding speed", { above: 0, optional: true }),
    distance: quantity("km", "Sliding distance at which to give the wear", { atLeast: 0, optional: true }),
    ...propertyInputs("bush", [...ELASTIC_AND_WEAR, "strength"]),
    ...propertyInputs("base", [...ELASTIC_AND_WEAR, "strength"]),
  },
  outputs: {
    halfAngle: quantity("deg", "Half-angle of the contact when new"),
    contactPressure: quantity("MPa", "Peak contact pressure when new"),
    frictionStress: quantity("MPa", "Friction coefficient times the peak pressure"),
    frictionPath: quantity("km", "Sliding distance until the allowed wear"),
    baseWear: quantity("mm", "Wear of the rod at the end of life"),
    wornHalfAngle: quantity("deg", "Half-angle of the contact at the end of life"),
    wornPressure: quantity("MPa", "Peak contact pressure at the end of life"),
    life: quantity("h", "Sliding time until the allowed wear", { needs: "speed" }),
    wear: quantity("mm", "Wear of the bush after the given distance", { needs: "distance" }),
  },
  evaluate(x, caution) {
    const clearance = x.radialClearance;
    const { bushModulus, bushPoisson, baseModulus, basePoisson } = x;
    const lineLoad = x.force / x.bushLength;
    const radius = x.diameter / 2;
    const isExact = x.contact === "exact";
    const contact = isExact
      ? exactContact(
          lineLoad,
          radius,
          clearance,
          elasticPair(bushModulus, bushPoisson, baseModulus, basePoisson),
        )
      : onePointContact(
          lineLoad,
          radius,
          clearance,
          contactModulus(bushModulus, bushPoisson, baseModulus, basePoisson),
        );
    if (!contact) return invalid(isExact ? NO_EXACT_CONTACT : CONTACT_TOO_WIDE);
    const { halfAngle, peakPressure } = contact;
    const frictionStress = x.friction * peakPressure;

    const bush: WearLaw = {
      resistance: x.bushWearResistance,
      exponent: x.bushWearExponent,
      threshold: x.bushWearThreshold,
    };
    const base: WearLaw = {
      resistance: x.baseWearResistance,
      exponent: x.baseWearExponent,
      threshold: x.baseWearThreshold,
    };
    // Eq. 7: the rod's wear for each unit of the bush's.
    const bothWear = frictionStress > Math.max(bush.threshold, base.threshold);
    const resistanceRatio = distancePerDepth(bush, frictionStress) / distancePerDepth(base, frictionStress);
    const relativeWear = bothWear ? (x.bushLength / x.baseLength) * resistanceRatio : 0;
    if (!Number.isFinite(relativeWear)) return invalid(WEAR_OVERFLOW);
    const clearanceChange = (relativeWear - 1) * x.allowedWear;

    // Eq. 6.
    let wornHalfAngle = halfAngle;
    let shapeRatio = 1;
    if (x.angleGrowthIndex !== 0) {
      const wornClearance = clearance + x.angleGrowthIndex * clearanceChange;
      wornHalfAngle = 4 * Math.asin(Math.sin(halfAngle / 4) * Math.sqrt(clearance / wornClearance));
      if (!(wornHalfAngle < Math.PI))
        return invalid("the worn contact has no solution: angleGrowthIndex is too large");
      shapeRatio =
        pressureShape(Math.sin(wornHalfAngle / 2) ** 2) / pressureShape(Math.sin(halfAngle / 2) ** 2);
    }

    // Eqs. 4, 5 and 9.
    const wornPressure = peakPressure * (1 + x.wearRateIndex * (clearanceChange / clearance) * shapeRatio);
    if (!(wornPressure > 0)) return invalid("the pressure falls to zero before the allowed wear is reached");
    const wornStress = x.friction * wornPressure;
    const frictionPath = distanceToWear(bush, frictionStress, wornStress, x.allowedWear);
    const stressSlope = (wornStress - frictionStress) / x.allowedWear;
    const wear =
      x.distance === undefined ? undefined : depthAfter(bush, frictionStress, stressSlope, x.distance);
    if (Number.isNaN(frictionPath) || Number.isNaN(wear)) return invalid(WEAR_OVERFLOW);

    if (!isExact && halfAngle > 20 * DEGREE) {
      caution(GUIDE_CAUTIONS.wideContact);
    }
    const pressure = Math.max(peakPressure, wornPressure);
    if (pressure > Math.min(x.bushStrength ?? Infinity, x.baseStrength ?? Infinity)) {
      caution(GUIDE_CAUTIONS.crushed);
    }
    const bushLimit = elasticLimitUnless(x.bushStrength, bushModulus);
    const baseLimit = elasticLimitUnless(x.baseStrength, baseModulus);
    if (pressure > Math.min(bushLimit, baseLimit)) caution(GUIDE_CAUTIONS.notElastic);
    if (x.wearRateIndex * x.allowedWear > 0.2 * clearance) {
      caution(GUIDE_CAUTIONS.beyondFit);
    }
    if (frictionPath === Infinity) {
      caution(GUIDE_CAUTIONS.endless);
    }
    if (relativeWear > 1) caution(GUIDE_CAUTIONS.rodWearsFirst);
    if (clearance + x.allowedWear > SMALL_SHARE * x.diameter) caution(GUIDE_CAUTIONS.notSmall);
    if (x.bushLength > x.baseLength) caution(GUIDE_CAUTIONS.overhang);
    if ((x.distance ?? 0) > PAST_LIFE * frictionPath) caution(GUIDE_CAUTIONS.pastLife);
    if (wornHalfAngle > 90 * DEGREE) caution(GUIDE_CAUTIONS.wrapped);

    return {
      halfAngle,
      contactPressure: peakPressure,
      frictionStress,
      frictionPath,
      baseWear: relativeWear * x.allowedWear,
      wornHalfAngle,
      wornPressure,
      life: x.speed === undefined ? undefined : frictionPath / x.speed,
      wear,
    };
  },
});
