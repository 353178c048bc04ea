import { pairsOf, thinned } from "../../../numeric/indexes.js";
import type { Objective, Problem, Slot } from "../../../problem/problem.js";
import { formatCount } from "../../../wording/format.js";
import type { Chart, StepContext } from "../../charting/chart.js";
import { limitLayers, limitsOf } from "../../charting/limits.js";
import type { DesignFinding } from "../finding.js";
import { bestPicks, type Picked, picksOf, scatterOf, valueIn } from "./points.js";

const MOST_ON_FRONT = 400;
const MOST_BEHIND = 600;
const MOST_PAIRS = 3;
/** The other designs are shown as far as this many of the front's own ranges away, lest they squash it. */
const REACH = 1.5;

function isNear(front: Picked[], slot: Slot): (pick: Picked) => boolean {
  const values = front.map((pick) => valueIn(pick, slot)).filter(Number.isFinite);
  const [min, max] = [Math.min(...values), Math.max(...values)];
  const reach = (max - min) * REACH;
  return (pick) => {
    const value = valueIn(pick, slot);
    return !(reach > 0) || !Number.isFinite(value) || (value >= min - reach && value <= max + reach);
  };
}

function aimOf(problem: Problem, { goal, slot }: Objective): string {
  const aim = { minimize: "lower", maximize: "higher", target: "nearer its target" }[goal];
  return `${problem.quantities[slot].name} ${aim}`;
}

/** The front over the other designs, for each pair of objectives. */
export function frontCharts(context: StepContext<DesignFinding>): Chart[] {
  const { step, finding } = context;
  const { problem } = step;
  if (problem.objectives.length < 2 || !step.isSearch) return [];
  const whole = finding.front ? picksOf(step, finding.front) : [];
  const front = thinned(whole, MOST_ON_FRONT).map((pick): Picked => ({ ...pick, kind: "Pareto front" }));
  // The kept designs start with those of the front.
  const kept = finding.designs ? picksOf(step, finding.designs).slice(whole.length) : [];
  const valid = kept.filter(({ kind }) => kind !== "invalid");
  const near = problem.objectives.reduce((picks, { slot }) => picks.filter(isNear(front, slot)), valid);
  const others = thinned(near, MOST_BEHIND).map(
    (pick): Picked => (pick.kind === "feasible" ? { ...pick, kind: "dominated" } : pick),
  );
  const picks = [...bestPicks(context), ...front, ...others];
  if (picks.length === 0) return [];
  const drawn = front.length + others.length;
  const pairs = pairsOf(problem.objectives).slice(0, MOST_PAIRS);
  return pairs.map(([up, along]) => {
    const [upName, alongName] = [up, along].map(({ slot }) => problem.quantities[slot].name);
    const { layer, axes } = scatterOf(context, picks, [along.slot, up.slot]);
    const limits = [
      ...limitLayers(limitsOf(context, along.slot), axes[0], "x"),
      ...limitLayers(limitsOf(context, up.slot), axes[1], "y"),
    ];
    return {
      name: pairs.length > 1 ? `front-${upName}-${alongName}` : "front",
      title: `${whole.length > 0 ? "Pareto front" : "No feasible design"}: ${upName} against ${alongName}`,
      notes: [
        `Better is ${aimOf(problem, up)} and ${aimOf(problem, along)}.`,
        limits.length > 0 && "Dashed: a limit.",
        drawn < step.evaluations &&
          `${formatCount(drawn)} of ${formatCount(step.evaluations)} designs are drawn${kept.length + whole.length < step.evaluations ? ", from among the best" : ""}.`,
      ],
      layers: [...limits, layer],
    };
  });
}
