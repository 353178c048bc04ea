// A bush between a rod and a housing, as a bed of springs: the bore gives way by the compliance times the pressure.
import { risingRoot } from "../../numeric/calculus/rising-root.js";
import { halfAngleAt, overlap, roughDepth } from "./contact-arc.js";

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

/** The 0.6, for the layer's flow towards the edges, and the blend of layer and half-space are fitted to full elasticity. */
function complianceAt(parts: BedParts, halfAngle: number): number {
  const { wallThickness, bushModulus, bushPoisson: poisson } = parts;
  const halfWidth = (parts.diameter / 2) * halfAngle;
  const confinement = 1 - 2 * poisson + (0.6 * poisson * poisson * wallThickness) / halfWidth;
  const thin = ((wallThickness * (1 + poisson)) / (bushModulus * (1 - poisson))) * confinement;
  const thick = halfSpace(halfWidth, bushModulus, poisson);
  const shareOfThick = thin / Math.sqrt(thin * thin + thick * thick);
  return (
    thick * shareOfThick +
    halfSpace(halfWidth, parts.baseModulus, parts.basePoisson) +
    halfSpace(halfWidth, parts.housingModulus, parts.housingPoisson) * (1 - shareOfThick)
  );
}

export interface Bed {
  compliance: number;
  /** How far an untilted rod sinks, over the clearance. */
  depth: number;
}

/** Solves R·ε·G(α) = lineLoad·c(α). */
export function elasticBed(parts: BedParts, lineLoad: number, clearance: number): Bed {
  const load = lineLoad / ((parts.diameter / 2) * clearance);
  const residual = (logDepth: number): number => {
    const depth = Math.exp(logDepth);
    const halfAngle = halfAngleAt(depth);
    return Math.log(overlap(depth, halfAngle) / (load * complianceAt(parts, halfAngle)));
  };
  const start = Math.log(roughDepth(load * complianceAt(parts, 0.5)));
  const depth = Math.exp(risingRoot(residual, start, 1.2));
  return { compliance: complianceAt(parts, halfAngleAt(depth)), depth };
}
