// The root sum of squares. An input's effect is the output's slope in it, times half its range.

import { sampleCorrelation, sum } from "simple-statistics";
import type { Problem, Slot } from "../../problem/problem.js";

/** Two inputs that are not independent, by their axes. Each pair is there in both orders. */
export interface Tie {
  axis: number;
  other: number;
  correlation: number;
}

function tiesAmong(slots: Slot[], inputs: Slot[], correlationOf: (a: number, b: number) => number): Tie[] {
  return slots.flatMap((first, a) =>
    slots.flatMap((second, b) => {
      const correlation = a === b ? 0 : correlationOf(a, b);
      return correlation ? { axis: inputs.indexOf(first), other: inputs.indexOf(second), correlation } : [];
    }),
  );
}

/** Pearson's coefficients: those of the normal scores where the study states them, and of the rows where it pairs. */
export function tiesOf({ correlation, quantities }: Problem, inputs: Slot[]): Tie[] {
  const { slots = [], factor = [], pairings = [] } = correlation ?? {};
  const stated = tiesAmong(slots.slice(0, factor.length), inputs, (a, b) =>
    sum(factor[a].map((weight, column) => weight * (factor[b][column] ?? 0))),
  );
  const paired = pairings.flatMap((pairing) => {
    const columns = pairing.slots.map((slot, index) => {
      const { definition } = quantities[slot];
      const measurements = (definition.kind === "uncertain" && definition.measurements) || [];
      return pairing.ranks[index].map((rank) => measurements[rank]);
    });
    if (columns[0].length < 2) return [];
    return tiesAmong(pairing.slots, inputs, (a, b) => sampleCorrelation(columns[a], columns[b]));
  });
  return [...stated, ...paired];
}

/** Each input's part of the sum of squares, with half of each cross term that it is in. */
export function squaresOf(effects: number[], ties: Tie[]): number[] {
  const squares = effects.map((effect) => effect ** 2);
  for (const { axis, other, correlation } of ties)
    squares[axis] += correlation * effects[axis] * effects[other];
  return squares;
}

export function rootSumOfSquares(effects: number[], ties: Tie[]): number {
  return Math.sqrt(Math.max(0, sum(squaresOf(effects, ties))));
}
