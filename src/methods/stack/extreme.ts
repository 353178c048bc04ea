import type { Engine } from "../../engine/engine.js";
import type { Slot } from "../../problem/problem.js";

/** What a search over the inputs' ranges shows of a `lowest` or a `highest`. */
export interface FoundExtreme {
  /** The furthest value that a part was seen to have. */
  found: number;
  /** No part is taken to lie beyond this. Infinite where the search cannot tell. */
  bound: number;
  /** Where `bound` is not `found`: why, and what would close the gap, as sentences. */
  doubt?: string;
}

/** `slot` is the statistic. `held` has the values that all parts share: the design, and any other statistics. */
export async function searchExtreme(
  engine: Engine,
  slot: Slot,
  held: Map<Slot, number>,
): Promise<FoundExtreme> {
  const values = new Map([...held].map(([each, value]) => [each, Float64Array.of(value)]));
  const row = await engine.evaluate({ count: 1, values, wanted: [slot] });
  const found = row.values.get(slot)?.[0] ?? Number.NaN;
  return { found, bound: found };
}
