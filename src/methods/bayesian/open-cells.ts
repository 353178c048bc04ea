/** A box of costs. Each bound is an index into the levels of its objective, and −1 stands for minus infinity. */
export interface Cell {
  lower: number[];
  upper: number[];
}

/** The costs that would improve on a front, as boxes that do not overlap. */
export interface OpenCells {
  /** For each objective, rising: the front's costs, and last the reference. */
  levels: number[][];
  cells: Cell[];
}

/** Slices along the last of `objectives`, and lets a cell run on through the slices that leave it unchanged. */
function cellsBelow(ranks: number[][], tops: number[], objectives: number): Cell[] {
  const last = objectives - 1;
  if (last === 0) return [{ lower: [-1], upper: [Math.min(tops[0], ...ranks.map(([rank]) => rank))] }];
  const cells: Cell[] = [];
  let running = new Map<string, Cell>();
  let floor = -1;
  for (const ceiling of [...new Set([...ranks.map((rank) => rank[last]), tops[last]])].sort(
    (a, b) => a - b,
  )) {
    const below = ranks.filter((rank) => rank[last] <= floor);
    const slice = new Map<string, Cell>();
    for (const { lower, upper } of cellsBelow(below, tops, last)) {
      const key = `${lower}/${upper}`;
      const cell = running.get(key) ?? { lower: [...lower, floor], upper };
      if (!running.has(key)) cells.push(cell);
      cell.upper[last] = ceiling;
      slice.set(key, cell);
    }
    running = slice;
    floor = ceiling;
  }
  return cells;
}

/** All that lies below `reference` and that no point of `front` dominates. With one objective it is a single cell. */
export function openCells(front: number[][], reference: number[]): OpenCells {
  const levels = reference.map((top, objective) =>
    [...new Set([...front.map((costs) => costs[objective]), top])].sort((a, b) => a - b),
  );
  const ranks = front.map((costs) => costs.map((cost, objective) => levels[objective].indexOf(cost)));
  const tops = levels.map((each) => each.length - 1);
  return { levels, cells: cellsBelow(ranks, tops, reference.length) };
}
