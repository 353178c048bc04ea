import type { Candidate } from "../search/score.js";
import { costColumns, scaled } from "./thinning.js";

/**
 * At most `count` infeasible designs worth keeping: for each trade-off between the objectives that no feasible
 * design makes yet, the one that is nearest to feasible. Without them a population gathers where it first meets a
 * thin or scattered feasible region, and misses the rest of the front.
 */
export function infeasibleElites<Each extends Candidate>(candidates: Each[], count: number): Each[] {
  if (count === 0 || !candidates.some(({ score }) => score.violation > 0 && score.violation < Infinity))
    return [];
  const valid = candidates.filter(({ score }) => score.violation < Infinity);
  const costs = costColumns(valid).map(scaled);
  if (costs.length < 2) return [];
  const divisions = Math.ceil(count ** (1 / (costs.length - 1)));
  const bestBySector = new Map<number, Each>();
  for (const [row, candidate] of valid.entries()) {
    const total = costs.reduce((sum, column) => sum + column[row], 0) || 1;
    let sector = 0;
    for (let objective = 1; objective < costs.length; objective++)
      sector = sector * (divisions + 1) + Math.floor((divisions * costs[objective][row]) / total);
    const rival = bestBySector.get(sector);
    if (!rival || candidate.score.violation < rival.score.violation) bestBySector.set(sector, candidate);
  }
  return [...bestBySector.values()]
    .filter(({ score }) => score.violation > 0)
    .sort((a, b) => a.score.violation - b.score.violation)
    .slice(0, count);
}
