// What a kernel finds out about each row: whether it is left to `evaluate`, and else which cautions it gets.
import { columnCell, columnLoop, LOOP_ROWS, type LoopBody, once } from "../../numeric/simd/column-loop.js";
import type { Lanes, Operand } from "../../numeric/simd/lanes.js";
import { isBetween, round } from "../../numeric/simd/select.js";

export interface CautionTaker {
  /** Gives `rows[i]` each of `texts` whose bit is set in `sets[i]`, in order. */
  cautionRows(rows: Int32Array, sets: Int32Array, texts: readonly string[]): void;
}

/** A verdict is this number plus its bits: the lowest for a row that is left, and then one for each caution. */
const PLAIN = 2 ** 52;
const LEFT = 1;

const shared = once(() => {
  const verdicts = columnCell();
  const findNoted = columnLoop((body) => body.flag(body.load(verdicts).above(PLAIN)));
  const [leftOver, cautioned, sets] = [0, 1, 2].map(() => new Int32Array(LOOP_ROWS));
  return { verdicts, findNoted, leftOver, cautioned, sets };
});

/** Far more than a kernel and `evaluate` differ by, relative to the value. */
const ROUNDING = 1e-9;

/** Takes one pass's findings on the rows in hand. */
export class Verdict {
  private holds?: Lanes;
  private readonly bits: Lanes[] = [];

  constructor(
    private readonly body: LoopBody,
    private readonly cautions: string[],
  ) {}

  /** Leaves the rows to `evaluate` in which any of the masks is clear. */
  require(...masks: Lanes[]): void {
    for (const mask of masks) this.holds = this.holds?.and(mask) ?? mask;
  }

  /** Requires positive values of which a few can be multiplied, or go through `log` and `exp`, without overflow. */
  requireModerate(...values: Lanes[]): void {
    this.require(...values.map((value) => isBetween(value, 1e-50, 1e50)));
  }

  caution(text: string, mask: Lanes): void {
    this.bits.push(mask.and(2n << BigInt(this.cautions.indexOf(text))));
  }

  /** Compares a positive value, and leaves the rows that rounding could put on the other side. No value exceeds NaN. */
  exceeds(value: Lanes, threshold: Operand): Lanes {
    this.require(value.minus(threshold).abs().below(value.times(ROUNDING)).not());
    return value.above(threshold);
  }

  /** Rounds a positive value down, and leaves the rows that rounding could put beyond a whole number. */
  floor(value: Lanes): Lanes {
    const nearest = round(value);
    this.require(
      value
        .minus(nearest)
        .abs()
        .above(value.plus(1).times(ROUNDING / 10)),
    );
    return nearest.minus(nearest.above(value).and(1));
  }

  /** Adds the findings to those of the earlier passes. */
  record(): void {
    const bits = this.holds ? [...this.bits, this.holds.not().and(BigInt(LEFT))] : this.bits;
    if (bits.length === 0) return;
    const { verdicts } = shared();
    const merged = bits.reduce((verdict, bit) => verdict.or(bit), this.body.load(verdicts));
    this.body.store(verdicts, merged);
  }
}

/** Clears the first row's verdict, for the passes that run on that row alone. */
export function resetVerdicts(): void {
  shared().verdicts[0] = PLAIN;
}

export function firstVerdictHolds(): boolean {
  return ((shared().verdicts[0] - PLAIN) & LEFT) === 0;
}

export function spreadFirstVerdict(count: number): void {
  const { verdicts } = shared();
  verdicts.fill(verdicts[0], 1, count);
}

/** Raises the cautions of the rows that the kernel took, and gives the other rows. */
export function settleVerdicts(count: number, cautions: string[], notes: CautionTaker): Int32Array {
  const { verdicts, findNoted, leftOver, cautioned, sets } = shared();
  const noted = findNoted(count);
  let leftCount = 0;
  let cautionedCount = 0;
  for (let index = 0; index < noted.length; index++) {
    const row = noted[index];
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
