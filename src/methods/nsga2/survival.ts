import { nonDominated } from "../../numeric/pareto/dominance.js";
import { type Candidate, compareNumbers } from "../search/score.js";
import { infeasibleElites } from "./infeasible-elites.js";
import { costColumns, thinFront } from "./thinning.js";

/** A design in the population. A lower rank is better, and then more room. */
export interface Member extends Candidate {
  rank: number;
  room: number;
}

function inCostOrder(a: Candidate, b: Candidate): number {
  const ours = a.score.costs;
  const theirs = b.score.costs;
  for (let objective = 0; objective < ours.length; objective++) {
    if (ours[objective] !== theirs[objective]) return ours[objective] < theirs[objective] ? -1 : 1;
  }
  return 0;
}

/** For one or two objectives, in lexicographic order: a front's last member then has the least of its last costs. */
function isBehind(front: Member[], member: Member): boolean {
  const last = front[front.length - 1];
  const objective = member.score.costs.length - 1;
  return last.score.costs[objective] <= member.score.costs[objective] && inCostOrder(last, member) !== 0;
}

/** Takes off front after front, until they hold `needed` members. */
function peelFronts(members: Member[], needed: number): Member[][] {
  const costs = costColumns(members);
  const fronts: Member[][] = [];
  let rest = Int32Array.from(members.keys());
  while (rest.length > Math.max(0, members.length - needed)) {
    const front = new Set(nonDominated(costs, rest));
    fronts.push([...front].map((row) => members[row]));
    rest = rest.filter((row) => !front.has(row));
  }
  return fronts;
}

/** In lexicographic order only an earlier design can dominate a later one (Zhang, Tian, Cheng and Jin, 2015). */
function sortIntoFronts(members: Member[], needed: number): Member[][] {
  if (members[0]?.score.costs.length > 2) return peelFronts(members, needed);
  const fronts: Member[][] = [];
  for (const member of members.sort(inCostOrder)) {
    let rank = 0;
    while (rank < fronts.length && isBehind(fronts[rank], member)) rank++;
    if (rank === fronts.length) fronts.push([]);
    fronts[rank].push(member);
  }
  return fronts;
}

/**
 * The best `size` members, with their rank and room set: up to `mostInfeasible` infeasible elites, whole fronts while they fit,
 * the next one thinned, and then the least infeasible.
 */
export function survivors(members: Member[], size: number, mostInfeasible: number): Member[] {
  const elites = new Set(infeasibleElites(members, mostInfeasible));
  for (const elite of elites) Object.assign(elite, { rank: 0, room: Infinity });
  const kept = [...elites];
  const fronts = sortIntoFronts(
    members.filter(({ score }) => score.violation === 0),
    size,
  );
  for (let rank = 0; rank < fronts.length && kept.length < size; rank++) {
    const front = fronts[rank];
    const rooms = thinFront(costColumns(front), size - kept.length);
    for (let row = 0; row < front.length; row++) {
      if (Number.isNaN(rooms[row])) continue;
      front[row].rank = rank;
      front[row].room = rooms[row];
      kept.push(front[row]);
    }
  }
  if (kept.length === size) return kept;
  const infeasible = members
    .filter((member) => member.score.violation > 0 && !elites.has(member))
    .sort((a, b) => compareNumbers(a.score.violation, b.score.violation))
    .slice(0, size - kept.length);
  for (const [place, member] of infeasible.entries()) member.rank = fronts.length + 1 + place;
  return [...kept, ...infeasible];
}
