import { addressIn, FIXED_VALUES, STRIPS } from "./frame.js";
import { FIXED, type Lanes } from "./lanes.js";
import type { Effect, LoopBody } from "./loop-body.js";

/** The values of a loop that one of its effects needs. */
export interface ValuePlan {
  /** Each comes after its operands. */
  valuesIn(stage: number): Lanes[];
  states: Lanes[];
  /** The address of each value that one stage leaves to another. */
  homes: Map<Lanes, number>;
}

export function planValues({ values, effects }: LoopBody): ValuePlan {
  const isNeeded = new Uint8Array(values.length);
  const homes = new Map<Lanes, number>();
  let [fixedCount, stripCount] = [0, 0];
  function need({ operands, stage }: Lanes | Effect): void {
    for (const operand of operands) {
      isNeeded[operand.id] = 1;
      if (operand.stage === stage || operand.origin.kind === "column" || homes.has(operand)) continue;
      const isFixed = operand.stage === FIXED;
      homes.set(operand, isFixed ? addressIn(FIXED_VALUES, fixedCount++) : addressIn(STRIPS, stripCount++));
    }
  }
  effects.forEach(need);
  for (const value of values.toReversed()) if (isNeeded[value.id]) need(value);
  const needed = values.filter(({ id }) => isNeeded[id]);
  return {
    valuesIn: (stage) => needed.filter((value) => value.stage === stage),
    states: needed.filter(({ origin }) => origin.kind === "state"),
    homes,
  };
}
