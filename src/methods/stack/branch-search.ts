import { valuesOf } from "../../engine/limit-state.js";
import type { Rows } from "../../engine/rows.js";
import { drive } from "../../numeric/ask-tell.js";
import { type BoxPoint, highestOf } from "../../numeric/calculus/box-climb.js";
import { EFFORTS, highestInBox } from "../../numeric/calculus/box-extreme.js";
import type { Formula } from "../../problem/problem.js";

/** Of the way to the edge of a branch. */
const HALVINGS = 30;

/** Points spread through the box, which all targets share. */
export interface Screening {
  points: BoxPoint[];
  rows: Rows;
  hasAllCorners: boolean;
}

/**
 * Searches one branch of a formula, where its `margin` is below 0, and gives a bound. Outside the branch the search is
 * told of a slope that lies below all screened values and leads into it, so that it finds a narrow window and stays in it.
 */
export async function searchBranch(
  margin: Formula,
  valuesIn: (rows: Rows) => number[],
  screening: Screening,
  visit: (points: BoxPoint[]) => Promise<Rows>,
): Promise<number> {
  const screened = valuesIn(screening.rows);
  const finite = screened.filter(Number.isFinite);
  const margins = valuesOf(margin, screening.rows);
  const widest = Math.max(...margins.filter(Number.isFinite).map(Math.abs));
  if (finite.length === 0 || !(widest > 0)) return -Infinity;
  const lowest = Math.min(...finite);
  const span = Math.max(...finite) - lowest || Math.abs(lowest) || 1;
  const floor = lowest - span;
  const guided = (rows: Rows): number[] => {
    const outside = valuesOf(margin, rows);
    return valuesIn(rows).map((value, row) =>
      outside[row] < 0 || Number.isNaN(value) ? value : floor - (span * outside[row]) / widest,
    );
  };
  const points = [...screening.points];
  const seen = guided(screening.rows);

  // Two conditions may leave only a strip between them, so it also goes to the edge of the branch.
  const bestWhere = (isInside: boolean): BoxPoint | undefined => {
    const side = points.flatMap((point, row) =>
      margins[row] < 0 === isInside && !Number.isNaN(screened[row]) ? { point, value: screened[row] } : [],
    );
    return side.length > 0 ? highestOf(side).point : undefined;
  };
  let [within, beyond] = [bestWhere(true), bestWhere(false)];
  for (let halving = 0; within && beyond && halving < HALVINGS; halving++) {
    const between = midpoint(within, beyond);
    const [value] = guided(await visit([between]));
    points.push(between);
    seen.push(value);
    if (value > floor) within = between;
    else beyond = between;
  }
  const box = {
    seen,
    pointAt: (row: number) => points[row],
    hasAllCorners: screening.hasAllCorners,
    guesses: [],
  };
  const { bound } = await drive(highestInBox(box, EFFORTS.branch), async (asked) =>
    guided(await visit(asked)),
  );
  return bound;
}

function midpoint(a: BoxPoint, b: BoxPoint): BoxPoint {
  return a.map((coordinate, axis) => (coordinate + b[axis]) / 2);
}
