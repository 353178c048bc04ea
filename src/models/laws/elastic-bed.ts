// A bush between a rod and a housing, as a bed of springs: the bore gives way by the compliance times the pressure.
import { risingRoot } from "../../numeric/calculus/rising-root.js";
import { Arc, roughDepth } from "./contact-arc.js";

export interface BedParts {
  diameter: number;
  wallThickness: number;
  bushModulus: number;
  bushPoisson: number;
  baseModulus: number;
  basePoisson: number;
  housingModulus: number;
  housingPoisson: number;
}

/** The compliance of a half-space, matched to Hertz's peak pressure. */
function halfSpace(halfWidth: number, modulus: number, poisson: number): number {
  return ((3 * Math.PI) / 8) * halfWidth * ((1 - poisson * poisson) / modulus);
}

interface Compliance {
  value: number;
  /** The power of the half-angle with which it grows. */
  power: number;
}

/** The 0.6, for the layer's flow towards the edges, and the blend of layer and half-space are fitted to full elasticity. */
function complianceAt(parts: BedParts, halfAngle: number): Compliance {
  const { wallThickness, bushModulus, bushPoisson: poisson } = parts;
  const halfWidth = (parts.diameter / 2) * halfAngle;
  const flow = (0.6 * poisson * poisson * wallThickness) / halfWidth;
  const confinement = 1 - 2 * poisson + flow;
  const thin = ((wallThickness * (1 + poisson)) / (bushModulus * (1 - poisson))) * confinement;
  const thick = halfSpace(halfWidth, bushModulus, poisson);
  const shareOfThick = thin / Math.sqrt(thin * thin + thick * thick);
  const base = halfSpace(halfWidth, parts.baseModulus, parts.basePoisson);
  const housing = halfSpace(halfWidth, parts.housingModulus, parts.housingPoisson);
  const value = thick * shareOfThick + base + housing * (1 - shareOfThick);
  const powerOfShare = -(1 - shareOfThick * shareOfThick) * (1 + flow / confinement);
  return { value, power: 1 + ((thick - housing) * shareOfThick * powerOfShare) / value };
}

export interface Bed {
  compliance: number;
  /** How far an untilted rod sinks, over the clearance. */
  depth: number;
  /** G at that depth. */
  overlap: number;
}

const ARC = new Arc();

/** Solves R·ε·G(α) = lineLoad·c(α). */
export function elasticBed(parts: BedParts, lineLoad: number, clearance: number): Bed {
  const load = lineLoad / ((parts.diameter / 2) * clearance);
  let slope = 0;
  const residual = (logDepth: number): number => {
    const depth = Math.exp(logDepth);
    const { halfAngle, overlap, slope: overlapSlope, sine } = ARC.moveTo(depth);
    const compliance = complianceAt(parts, halfAngle);
    const angleSlope = 1 / ((1 + depth) * (1 + depth) * sine);
    slope = depth * (overlapSlope / overlap - (compliance.power * angleSlope) / halfAngle);
    return Math.log(overlap / (load * compliance.value));
  };
  const start = Math.log(roughDepth(load * complianceAt(parts, 0.5).value));
  const depth = Math.exp(risingRoot(residual, start, 1.2, () => slope));
  const { overlap } = ARC.moveTo(depth);
  return { compliance: overlap / load, depth, overlap };
}
