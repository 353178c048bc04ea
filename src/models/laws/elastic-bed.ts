// A bush between a rod and a housing, as a bed of springs: the bore gives way by the compliance times the pressure.
import { Interpolant } from "../../numeric/calculus/interpolant.js";
import type { Block } from "../define-model.js";
import { HALF_ANGLE, HALF_ANGLE_POWER } from "./contact-arc.js";

const PARTS = [
  "diameter",
  "wallThickness",
  "bushModulus",
  "bushPoisson",
  "baseModulus",
  "basePoisson",
  "housingModulus",
  "housingPoisson",
] as const;

type BedParts = Record<(typeof PARTS)[number], number>;

/** After a step of this share, Newton's method leaves about a tenth of its square. */
const LAST_STEP = 1e-4;
const MOST_STEPS = 200;

/**
 * Solves R·G(α) = load·c(α) for G, where the load is F/(L·ε). The compliance c is that of a half-space, matched to Hertz's peak pressure,
 * blended with that of a confined layer. The blend, and the 0.6 for the layer's flow to its edges, are fitted to full elasticity.
 */
function solveOverlap(parts: BedParts, load: number): number {
  if (load === 0) return 0;
  const { wallThickness, bushModulus, bushPoisson: poisson } = parts;
  const radius = parts.diameter / 2;
  // Each compliance is multiplied by load/R, which makes it a G. Those of the half-spaces are per radian of α.
  const halfSpace = ((3 * Math.PI) / 8) * load;
  const bush = halfSpace * ((1 - poisson * poisson) / bushModulus);
  const base = halfSpace * ((1 - parts.basePoisson * parts.basePoisson) / parts.baseModulus);
  const housing = halfSpace * ((1 - parts.housingPoisson * parts.housingPoisson) / parts.housingModulus);
  const layer = (load * wallThickness * (1 + poisson)) / (radius * bushModulus * (1 - poisson));
  const confined = layer * (1 - 2 * poisson);
  const flow = (layer * 0.6 * poisson * poisson * wallThickness) / radius;

  let low = 0;
  let high = Infinity;
  let overlap = 0;
  let angle = 0.5;
  let anglePower = 0;
  for (let step = 0; step < MOST_STEPS; step++) {
    // The layer's compliance and the half-space's, both times α.
    const thin = confined * angle + flow;
    const thick = bush * angle * angle;
    const square = thin * thin + thick * thick;
    const blend = (angle * (bush - housing)) / Math.sqrt(square);
    const given = angle * (base + housing) + blend * thin;
    // G times the derivative of `given` by G.
    const growth = anglePower * (given - blend * ((thick * thick * (thin + flow)) / square));

    if (given > overlap) low = overlap;
    else high = overlap;
    const newton = (overlap * (given - growth)) / (overlap - growth);
    if (Math.abs(newton - overlap) < LAST_STEP * overlap) return newton;
    if (newton > low && newton < high) overlap = newton;
    else overlap = high === Infinity ? Math.max(given, 2 * overlap) : (low + high) / 2;
    angle = HALF_ANGLE.at(overlap);
    anglePower = HALF_ANGLE_POWER.at(overlap);
  }
  return overlap;
}

/** Over a block of rows with the same parts, G is a function of the load alone, and is read from a table. */
export class Bed {
  private block: Block | undefined;
  private isTabulated = false;
  private parts: BedParts | undefined;
  private table!: Interpolant;

  overlapAt(parts: BedParts, load: number, block: Block | undefined): number {
    if (block !== this.block) this.begin(parts, block);
    return this.isTabulated ? this.table.at(load) : solveOverlap(parts, load);
  }

  private begin(parts: BedParts, block: Block | undefined): void {
    this.block = block;
    // In a much softer housing G can rise too abruptly for a table.
    const isSmooth = parts.housingModulus > parts.bushModulus / 2;
    this.isTabulated = isSmooth && block !== undefined && !PARTS.some((name) => block.varying.includes(name));
    if (!this.isTabulated || PARTS.every((name) => parts[name] === this.parts?.[name])) return;
    const kept = { ...parts };
    this.parts = kept;
    this.table = new Interpolant((load) => solveOverlap(kept, load));
  }
}
