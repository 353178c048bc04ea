// The cheapest widths that meet the requirements, by Lagrange's multipliers.
import { risingRoot } from "../../numeric/calculus/rising-root.js";
import { sumOf } from "../../numeric/sums.js";
import type { Band, Requirement } from "./requirement.js";

export interface DrawnBand extends Band {
  className?: string;
}

/** An input whose tolerance is to be chosen. Its cost is `cost` over the width. */
export interface FreeRow {
  input: number;
  cost: number;
  least: number;
  most: number;
  /** Of a row with an ISO class: its grades, the widest first. */
  grades?: DrawnBand[];
  /** The values for a drawing: the next above a width, if there is one, and then all below it, the widest first. */
  valuesNear(width: number): DrawnBand[];
}

const MOST_ROUNDS = 60;
const SETTLED = 1e-5;
/** A multiplier's logarithm is taken this far beyond its root, on the side that passes. */
const BEYOND_ROOT = 1e-7;

export function costOf(rows: FreeRow[], bands: Band[]): number {
  return sumOf(rows.map(({ input, cost }) => cost / bands[input].width));
}

/** The root of cost/w² = linear + 2·square·w. Newton's steps fall to it from above. */
function balancedWidth(cost: number, linear: number, square: number): number {
  let width = Math.min(Math.sqrt(cost / linear), Math.cbrt(cost / (2 * square)));
  for (let step = 0; step < 6 && linear > 0 && square > 0; step++)
    width -=
      (width * width * (linear + 2 * square * width) - cost) / (width * (2 * linear + 6 * square * width));
  return width;
}

export class Allocator {
  /** The logarithms of the multipliers. Each search starts from the last one's. */
  private readonly prices: number[];

  constructor(private readonly requirements: Requirement[]) {
    this.prices = requirements.map(() => -Infinity);
  }

  private withWidths(bands: DrawnBand[], rows: FreeRow[], widthOf: (row: FreeRow) => number): DrawnBand[] {
    const changed = [...bands];
    for (const row of rows)
      changed[row.input] = { move: 0, width: Math.max(row.least, Math.min(row.most, widthOf(row))) };
    return changed;
  }

  private atPrices(bands: DrawnBand[], rows: FreeRow[]): DrawnBand[] {
    const multipliers = this.prices.map(Math.exp);
    return this.withWidths(bands, rows, ({ input, cost }) => {
      const sums = [0, 0];
      for (const [index, requirement] of this.requirements.entries()) {
        const [linear, square] = requirement.weightsOf(input);
        sums[0] += multipliers[index] * linear;
        sums[1] += multipliers[index] * square;
      }
      return balancedWidth(cost, sums[0], sums[1]);
    });
  }

  /** Those that fail even with all of `rows` at their finest. */
  beyondReach(bands: DrawnBand[], rows: FreeRow[], widened = 1): Requirement[] {
    const finest = this.withWidths(bands, rows, () => 0);
    return this.requirements.filter((requirement) => requirement.excess(finest, widened) > 0);
  }

  /** Each multiplier in turn is set so that its requirement is just met. With `canFall`, it may also go down. */
  private round(bands: DrawnBand[], rows: FreeRow[], widened: number, canFall: boolean): void {
    const { prices } = this;
    for (const [index, requirement] of this.requirements.entries()) {
      const known = prices[index];
      const spareAt = (price: number): number => {
        prices[index] = price;
        return -requirement.excess(this.atPrices(bands, rows), widened);
      };
      if (spareAt(canFall ? -Infinity : known) >= 0) continue;
      prices[index] = risingRoot(spareAt, Number.isFinite(known) ? known : 0, 1) + BEYOND_ROOT;
    }
  }

  /** The other inputs keep their bands. Undefined where no widths of `rows` will do. */
  cheapest(bands: DrawnBand[], rows: FreeRow[], widened = 1): DrawnBand[] | undefined {
    if (this.beyondReach(bands, rows, widened).length > 0) return undefined;
    for (let round = 0, cost = 0; round < MOST_ROUNDS; round++) {
      this.round(bands, rows, widened, true);
      const next = costOf(rows, this.atPrices(bands, rows));
      if (this.requirements.length === 1 || Math.abs(next - cost) <= SETTLED * next) break;
      cost = next;
    }
    // A multiplier that has fallen may have left an earlier requirement short.
    this.round(bands, rows, widened, false);
    return this.atPrices(bands, rows);
  }
}
