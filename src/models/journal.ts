import { integrate } from "../numeric/calculus/quadrature.js";
import { defineModel, invalid, material, quantity } from "./define-model.js";
import { CONTACT_TOO_WIDE, type Contact, contactModulus, DEGREE, onePointContact } from "./laws/contact.js";
import { hertzHalfWidth, hertzPressure } from "./laws/hertz.js";
import { elasticLimitUnless, NOT_ELASTIC, SMALL_SHARE } from "./laws/plausible.js";
import { distancePerDepth, distanceToWear, WEAR_OVERFLOW, type WearLaw } from "./laws/wear.js";
import { ELASTIC_AND_WEAR, propertyInputs } from "./materials.js";

interface Bearing {
  lineLoad: number;
  radius: number;
  clearance: number;
  /** E*. */
  modulus: number;
  friction: number;
  allowedWear: number;
  shaft: WearLaw;
  sleeve: WearLaw;
}

/** The state when the shaft has worn by the allowed depth. */
interface WornOut {
  pressure: number;
  /** The distance that each point of the shaft has slid under load. */
  path: number;
}

/** The sleeve's wear for each unit of the shaft's; undefined where the shaft does not wear. */
function wearRatio({ shaft, sleeve, friction }: Bearing, pressure: number): number | undefined {
  const stress = friction * pressure;
  if (stress <= shaft.threshold) return undefined;
  return distancePerDepth(shaft, stress) / distancePerDepth(sleeve, stress);
}

/** Eqs. 5, 6 and 9. */
function wearByOnePoint(
  bearing: Bearing,
  contact: Contact,
): WornOut & { halfAngle: number; sleeveWear: number } {
  const { clearance, allowedWear, friction } = bearing;
  const { halfAngle, peakPressure } = contact;
  const ratio = wearRatio(bearing, peakPressure);
  if (ratio === undefined) return { pressure: peakPressure, path: Infinity, halfAngle, sleeveWear: 0 };

  const bothWear = allowedWear * (1 + ratio);
  const worn = onePointContact(bearing.lineLoad, bearing.radius, clearance + bothWear, bearing.modulus);
  const wornHalfAngle = worn?.halfAngle ?? Number.NaN;
  const growth =
    (7.5 * Math.sqrt(halfAngle / wornHalfAngle)) / (bearing.radius * Math.sqrt(clearance / 1e-3));
  const pressure = peakPressure * (1 + growth * bothWear);
  return {
    pressure,
    path: distanceToWear(bearing.shaft, friction * peakPressure, friction * pressure, allowedWear),
    halfAngle: wornHalfAngle,
    sleeveWear: ratio * allowedWear,
  };
}

/** 1/R2 − 1/R1 once the shaft has worn by `depth`, in a form that does not cancel at a small clearance. */
function curvatureAt({ radius, clearance }: Bearing, depth: number, ratio: number): number {
  return (clearance + depth * (1 + ratio)) / ((radius - depth) * (radius + clearance + ratio * depth));
}

/** Eqs. 7 and 10. */
function wearByHertz(bearing: Bearing, newPressure: number): WornOut {
  const ratio = wearRatio(bearing, newPressure);
  if (ratio === undefined) return { pressure: newPressure, path: Infinity };
  const { lineLoad, modulus, friction, shaft, allowedWear } = bearing;
  const pressureAt = (depth: number): number =>
    hertzPressure(lineLoad, curvatureAt(bearing, depth, ratio), modulus);

  // Φ has a pole about `offset` before the start, where the stress would be the threshold. That is close at a small
  // clearance or a light load; in y = ln(1 + depth/offset) the integrand is smooth all the same.
  const thresholdShare = shaft.threshold / (friction * newPressure);
  const offset = (bearing.clearance / (1 + ratio)) * (1 - thresholdShare * thresholdShare);
  const integrand = (y: number): number => {
    const depth = offset * Math.expm1(y);
    return distancePerDepth(shaft, friction * pressureAt(depth)) * (depth + offset);
  };
  return {
    pressure: pressureAt(allowedWear),
    path: integrate(integrand, 0, Math.log1p(allowedWear / offset)),
  };
}

export const journal = defineModel({
  name: "journal",
  summary: "Wear life of a shaft turning in a sleeve, by conformal contact and by Hertz",
  source:
    "Czerniec and Czerniec, Research of tribocontact interaction mechanics in cylindrical conjunctions " +
    "with inside Hertz contact",
  departures: [
    "Eq. 9 is negative as printed; the life is the integral that it stands for.",
    "A₂ of eq. 10 is given the factor 2 that eq. 7 has.",
    "The Hertz half-angle is an arcsine, as the paper's listed angles are; eq. 4 prints the ratio alone.",
    "√(10³ε) in eq. 6 is read as part of the denominator.",
    "The allowed wear is not scaled by the overlap: the paper defines it so, but computes without.",
    "The Hertz wear ratio is taken at the Hertz stress of the new pair; the paper does not say at which.",
  ],
  inputs: {
    lineLoad: quantity("N/mm", "Radial load on each unit of length", { above: 0 }),
    diameter: quantity("mm", "Diameter of the shaft", { above: 0 }),
    radialClearance: quantity("mm", "Sleeve radius minus shaft radius", { above: 0 }),
    friction: quantity("", "Coefficient of sliding friction", { atLeast: 0, default: 0.13 }),
    speed: quantity("m/s", "Sliding speed", { above: 0 }),
    allowedWear: quantity("mm", "Radial wear of the shaft that ends its life", { above: 0 }),
    shaft: material("Material of the shaft", { default: "steel-45-tempered" }),
    sleeve: material("Material of the sleeve", { default: "steel-40hn-tempered" }),
    ...propertyInputs("shaft", [...ELASTIC_AND_WEAR, "strength"]),
    ...propertyInputs("sleeve", [...ELASTIC_AND_WEAR, "strength"]),
  },
  outputs: {
    halfAngle: quantity("deg", "Half-angle of the contact when new"),
    contactPressure: quantity("MPa", "Peak contact pressure when new"),
    wornHalfAngle: quantity("deg", "Half-angle of the contact at the end of life"),
    wornPressure: quantity("MPa", "Peak contact pressure at the end of life"),
    sleeveWear: quantity("mm", "Wear of the sleeve at the end of life"),
    life: quantity("h", "Running time until the allowed wear"),
    hertzHalfAngle: quantity("deg", "Half-angle when new, by Hertz"),
    hertzPressure: quantity("MPa", "Peak pressure when new, by Hertz"),
    hertzWornPressure: quantity("MPa", "Peak pressure at the end of life, by Hertz"),
    hertzLife: quantity("h", "Running time until the allowed wear, by Hertz"),
  },
  evaluate(x, caution) {
    const { lineLoad, radialClearance: clearance, friction, allowedWear } = x;
    const radius = x.diameter / 2;
    if (allowedWear >= radius) return invalid("allowedWear must be below the radius of the shaft");
    const modulus = contactModulus(x.sleeveModulus, x.sleevePoisson, x.shaftModulus, x.shaftPoisson);
    const contact = onePointContact(lineLoad, radius, clearance, modulus);
    if (!contact) return invalid(CONTACT_TOO_WIDE);

    const shaft: WearLaw = {
      resistance: x.shaftWearResistance,
      exponent: x.shaftWearExponent,
      threshold: x.shaftWearThreshold,
    };
    const sleeve: WearLaw = {
      resistance: x.sleeveWearResistance,
      exponent: x.sleeveWearExponent,
      threshold: x.sleeveWearThreshold,
    };
    const bearing: Bearing = { lineLoad, radius, clearance, modulus, friction, allowedWear, shaft, sleeve };
    const worn = wearByOnePoint(bearing, contact);

    const curvature = curvatureAt(bearing, 0, 0);
    const newHertzPressure = hertzPressure(lineLoad, curvature, modulus);
    const hertzSine = hertzHalfWidth(lineLoad, curvature, modulus) / radius;
    const hertzHalfAngle = Math.asin(Math.min(1, hertzSine));
    const hertzWorn = wearByHertz(bearing, newHertzPressure);
    if (Number.isNaN(worn.path + hertzWorn.path)) return invalid(WEAR_OVERFLOW);

    if (clearance > 0.04 * radius) {
      if (contact.halfAngle > 20 * DEGREE)
        caution("at so large a clearance Hertz holds only to a 20° half-angle");
    } else if (contact.halfAngle > 35 * DEGREE) {
      caution("Hertz holds only to a 35° half-angle");
    }
    if (hertzSine > 1)
      caution("the Hertz contact is wider than the shaft, so hertzHalfAngle is given as 90°");
    const pressure = Math.max(worn.pressure, hertzWorn.pressure);
    if (pressure > Math.min(x.shaftStrength ?? Infinity, x.sleeveStrength ?? Infinity)) {
      caution("the contact pressure exceeds the compressive strength");
    }
    const shaftLimit = elasticLimitUnless(x.shaftStrength, x.shaftModulus);
    const sleeveLimit = elasticLimitUnless(x.sleeveStrength, x.sleeveModulus);
    if (pressure > Math.min(shaftLimit, sleeveLimit)) caution(NOT_ELASTIC);
    if (Math.max(allowedWear, worn.sleeveWear) > SMALL_SHARE * x.diameter) {
      caution(
        "the shaft or the sleeve wears by over a tenth of the diameter, so the pair cannot last this life",
      );
    }
    if (worn.path === Infinity || hertzWorn.path === Infinity) {
      caution("the life is infinite only because the friction stress is below the shaft's wear threshold");
    }

    // A point of the shaft is under load for the share halfAngle/π of each turn.
    return {
      halfAngle: contact.halfAngle,
      contactPressure: contact.peakPressure,
      wornHalfAngle: worn.halfAngle,
      wornPressure: worn.pressure,
      sleeveWear: worn.sleeveWear,
      life: (Math.PI * worn.path) / (x.speed * contact.halfAngle),
      hertzHalfAngle,
      hertzPressure: newHertzPressure,
      hertzWornPressure: hertzWorn.pressure,
      hertzLife: (Math.PI * hertzWorn.path) / (x.speed * hertzHalfAngle),
    };
  },
});
