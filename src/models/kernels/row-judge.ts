// What a kernel finds out about each row: whether it is left to `evaluate`, and else which cautions it gets.
import { once } from "../../numeric/once.js";
import { allocateColumn, LOOP_ROWS } from "../../numeric/simd/heap.js";
import { FIXED, type Graph, type Lanes, type Operand } from "../../numeric/simd/lanes.js";
import type { LoopBody } from "../../numeric/simd/loop-body.js";
import { isBetween, min, round } from "../../numeric/simd/select.js";

export interface CautionTaker {
  /** Gives `rows[i]` each of `texts` whose bit is set in `sets[i]`, in order. */
  cautionRows(rows: Int32Array, sets: Int32Array, texts: readonly string[]): void;
}

/** A verdict is this number plus its bits: the lowest for a row that is left, and then one for each caution. */
const PLAIN = 2 ** 52;
const LEFT = 1;

/** Far more than a kernel and `evaluate` differ by, relative to the value. */
const ROUNDING = 1e-9;

/** Joins values as they come. Those that are the same in all rows are kept apart, and so cost the rows nothing. */
function joinInto(parts: Map<boolean, Lanes>, join: "and" | "or", value: Lanes): void {
  const isFixed = value.stage === FIXED;
  parts.set(isFixed, parts.get(isFixed)?.[join](value) ?? value);
}

/** Takes one pass's findings on the rows in hand. */
export class RowJudge {
  private readonly required = new Map<boolean, Lanes>();
  private readonly findings = new Map<boolean, Lanes>();

  constructor(
    private readonly body: Graph,
    private readonly cautions: string[],
  ) {}

  /** Leaves the rows to `evaluate` in which any of the masks is clear. */
  require(...masks: Lanes[]): void {
    for (const mask of masks) joinInto(this.required, "and", mask);
  }

  /** Requires positive values of which a few can be multiplied, or go through `log` and `exp`, without overflow. */
  requireModerate(...values: Lanes[]): void {
    this.require(...values.map((value) => isBetween(value, 1e-50, 1e50)));
  }

  caution(text: string, mask: Lanes): void {
    joinInto(this.findings, "or", mask.and(2n << BigInt(this.cautions.indexOf(text))));
  }

  /** Compares a positive value, and leaves the rows that rounding could put on the other side. No value exceeds NaN. */
  exceeds(value: Lanes, threshold: Operand): Lanes {
    const ceiling = min(this.body.lanes(threshold), Infinity);
    const isAbove = value.above(ceiling.times(1 + ROUNDING));
    this.require(isAbove.or(ceiling.times(1 - ROUNDING).atLeast(value)));
    return isAbove;
  }

  /** Rounds a positive value down, and leaves the rows that rounding could put beyond a whole number. */
  floor(value: Lanes): Lanes {
    const nearest = round(value);
    const leastGap = value.plus(1).times(ROUNDING / 10);
    this.require(value.minus(nearest).abs().above(leastGap));
    return nearest.minus(nearest.above(value).and(1));
  }

  bits(): Lanes[] {
    const left = [...this.required.values()].map((holds) => this.body.lanes(BigInt(LEFT)).andNot(holds));
    return [...this.findings.values(), ...left];
  }
}

/** The name of the loop's argument that takes the verdicts. No model has a quantity of this name. */
export const VERDICTS = "(verdicts)";

/** Makes the loop store each row's verdict, and flag the rows that have any finding. */
export function storeVerdicts(body: LoopBody, judges: RowJudge[]): void {
  const verdict = judges
    .flatMap((judge) => judge.bits())
    .toSorted((a, b) => a.stage - b.stage)
    .reduce((all, each) => all.or(each), body.lanes(PLAIN));
  body.store(VERDICTS, verdict);
  body.flagUnless(verdict.below(PLAIN + 1));
}

/** One kernel runs at a time and keeps nothing between runs, so all use these. */
export const verdictColumn: () => Float64Array = once(allocateColumn);
const lists = once(() => [0, 1, 2].map(() => new Int32Array(LOOP_ROWS)));

/** Of the flagged rows, raises the cautions of those that the kernel took, and gives the others. */
export function settleVerdicts(flagged: Int32Array, cautions: string[], notes: CautionTaker): Int32Array {
  if (flagged.length === 0) return flagged;
  const verdicts = verdictColumn();
  const [leftOver, cautioned, sets] = lists();
  let leftCount = 0;
  let cautionedCount = 0;
  for (let index = 0; index < flagged.length; index++) {
    const row = flagged[index];
    const bits = verdicts[row] - PLAIN;
    if (bits & LEFT) {
      leftOver[leftCount++] = row;
    } else {
      cautioned[cautionedCount] = row;
      sets[cautionedCount++] = bits >> 1;
    }
  }
  if (cautionedCount > 0) notes.cautionRows(cautioned.subarray(0, cautionedCount), sets, cautions);
  return leftOver.subarray(0, leftCount);
}
