// From the cheapest widths to values for a drawing. After each choice, the rows that are left make up for it.
import { type Allocator, costOf, type DrawnBand, type FreeRow } from "./cheapest.js";

/** The values allow for this much more spread, so that the check, which samples, can confirm them. */
const RESERVE = 1.01;
/** The trials of ISO grades, times the number of inputs. */
const MOST_WORK = 200_000;

type Bands = DrawnBand[];

class Rounding {
  private readonly graded: FreeRow[];
  private readonly plain: FreeRow[];
  private work = 0;

  constructor(
    private readonly allocator: Allocator,
    private readonly rows: FreeRow[],
    private readonly widened: number,
  ) {
    this.graded = rows.filter(({ grades }) => grades);
    this.plain = rows.filter(({ grades }) => !grades);
  }

  private cheapestOf(trials: (Bands | undefined)[]): Bands | undefined {
    const feasible = trials.filter((trial) => trial !== undefined);
    return feasible.sort((a, b) => costOf(this.rows, a) - costOf(this.rows, b)).at(0);
  }

  /** Rounds `chosen`, the dearest first, each to the cheaper of the values next above and below. `rest` stay free. */
  private inTurn(start: Bands, chosen: FreeRow[], rest: FreeRow[]): Bands | undefined {
    let bands = this.allocator.cheapest(start, [...chosen, ...rest], this.widened);
    const waiting = chosen.toSorted((a, b) => costOf([b], bands ?? start) - costOf([a], bands ?? start));
    for (let row = waiting.shift(); row && bands; row = waiting.shift()) {
      const { width } = bands[row.input];
      const trials: (Bands | undefined)[] = [];
      for (const value of row.valuesNear(width)) {
        trials.push(
          this.allocator.cheapest(bands.with(row.input, value), [...waiting, ...rest], this.widened),
        );
        if (trials.at(-1) && value.width <= width) break;
      }
      bands = this.cheapestOf(trials);
    }
    return bands;
  }

  private withGrades(
    bands: Bands,
    rows: FreeRow[],
    gradeOf: (row: FreeRow) => DrawnBand | undefined,
  ): Bands | undefined {
    const changed = [...bands];
    this.work += bands.length;
    for (const row of rows) changed[row.input] = gradeOf(row) ?? changed[row.input];
    return this.allocator.cheapest(changed, this.plain, this.widened);
  }

  /** One grade up or down in a row; or up in one and down in another, for as long as that saves anything. */
  private improved(start: Bands): Bands {
    const { graded } = this;
    const moves: [coarser?: FreeRow, finer?: FreeRow][] = [
      ...graded.flatMap((row): [FreeRow?, FreeRow?][] => [[row], [undefined, row]]),
      ...graded.flatMap((row) =>
        graded.flatMap((other): [FreeRow, FreeRow][] => (other === row ? [] : [[row, other]])),
      ),
    ];
    let best = start;
    for (let move = 0, idle = 0; idle < moves.length && this.work < MOST_WORK; move++, idle++) {
      const [coarser, finer] = moves[move % moves.length];
      const next = (row: FreeRow): DrawnBand | undefined =>
        row.grades?.[row.grades.indexOf(best[row.input]) + (row === coarser ? -1 : 1)];
      const trial = this.withGrades(
        best,
        [coarser, finer].flatMap((row) => row ?? []),
        next,
      );
      if (trial && costOf(this.rows, trial) < (1 - 1e-5) * costOf(this.rows, best))
        [best, idle] = [trial, -1];
    }
    return best;
  }

  /** A grade moves the row's middle too, so that the finest need not be the safest. Each grade is thus tried for all rows at once. */
  grades(old: Bands): Bands | undefined {
    const { graded, plain } = this;
    const numberOf = ({ className = "" }: DrawnBand): number => Number(className.replace(/\D/g, ""));
    const numbers = [...new Set(graded.flatMap(({ grades = [] }) => grades.map(numberOf)))];
    const alike = numbers.map((number) =>
      this.withGrades(
        old,
        graded,
        ({ grades = [] }) => grades.findLast((each) => numberOf(each) >= number) ?? grades[0],
      ),
    );
    const start = this.cheapestOf([this.inTurn(old, graded, plain), ...alike]);
    return start && this.improved(start);
  }

  /** Undefined where no values will do. `exact` has the same grades, and the other widths before rounding. */
  choose(old: Bands): { exact: Bands; rounded: Bands } | undefined {
    const withGrades = this.grades(old);
    const exact = withGrades && this.allocator.cheapest(withGrades, this.plain);
    const rounded = exact && this.inTurn(exact, this.plain, []);
    return rounded && { exact, rounded };
  }
}

export function chooseBands(
  allocator: Allocator,
  old: Bands,
  rows: FreeRow[],
): { exact: Bands; rounded: Bands } | undefined {
  return new Rounding(allocator, rows, RESERVE).choose(old) ?? new Rounding(allocator, rows, 1).choose(old);
}
