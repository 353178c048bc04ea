// Slopes by finite differences. A method chooses its step, and evaluates the points itself.

/** A point near the one whose slope is sought: how far away it is, and by how much the function differs there. */
export interface Neighbour {
  run: number;
  rise: number;
}

/** Two offsets from `centre`: one to each side, or at a bound two to the same side. Nothing is evaluated beyond a bound. */
export function stencil(centre: number, step: number, low = -Infinity, high = Infinity): [number, number] {
  if (centre - step < low) return [step, 2 * step];
  return centre + step > high ? [-step, -2 * step] : [-step, step];
}

/** The slope of the parabola through the centre and two neighbours, or of the line through one. NaN with none. */
export function slopeThrough(neighbours: Neighbour[]): number {
  const [first, second] = neighbours.filter(({ run, rise }) => Number.isFinite(rise / run));
  if (!first) return Number.NaN;
  const secant = first.rise / first.run;
  if (!second || second.run === first.run) return secant;
  return secant - ((second.rise / second.run - secant) * first.run) / (second.run - first.run);
}
