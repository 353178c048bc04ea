// A part passes only if it passes in all load cases. If 1 % of the parts fail when cold and another 1 % when hot, then
// 2 % fail. So a limit on the share of parts that fail is put on all cases together, which implies it for each.
import { allowedFailures, behindAliases } from "./allowed-failures.js";
import { constraintByCase } from "./load-cases.js";
import { statisticsIn } from "./part-constraints.js";
import type { Constraint, Definition, Formula, Inequality, Problem, Slot } from "./problem.js";
import { scatters, upstreamOf } from "./queries.js";

type Statistic = Definition & { kind: "statistic" };

const read = (slot: Slot): Formula => ({ op: "slot", slot });

/** Adds a hidden quantity with the type and unit of another. It goes last, so that no slot moves. */
function addLike({ quantities }: Problem, like: Slot, definition: Definition): Slot {
  const { type, unit } = quantities[like];
  return quantities.push({ name: "", section: "internal", type, unit, definition }) - 1;
}

/** In halves, so that many cases make no deep formula. */
function inHalves(op: "and" | "or" | "min" | "max", formulas: Formula[]): Formula {
  if (formulas.length === 1) return formulas[0];
  const middle = Math.ceil(formulas.length / 2);
  return { op, operands: [inHalves(op, formulas.slice(0, middle)), inHalves(op, formulas.slice(middle))] };
}

function statisticAt(problem: Problem, slot: Slot): Statistic | undefined {
  const { definition } = problem.quantities[behindAliases(problem, slot)];
  return definition.kind === "statistic" ? definition : undefined;
}

/** The quantity at `slot`, with other statistics in place of those behind it. */
function withStatistics(problem: Problem, slot: Slot, replacements: Map<Definition, Slot>): Slot {
  const { definition } = problem.quantities[slot];
  const isAffected = upstreamOf(problem, [slot]).some((each) =>
    replacements.has(problem.quantities[each].definition),
  );
  if (definition.kind !== "formula" || !isAffected) return replacements.get(definition) ?? slot;
  const rewrite = (formula: Formula): Formula => {
    if (formula.op === "slot") return read(withStatistics(problem, formula.slot, replacements));
    return "operands" in formula ? { ...formula, operands: formula.operands.map(rewrite) } : formula;
  };
  return addLike(problem, slot, { kind: "formula", formula: rewrite(definition.formula) });
}

/** A limit on a probability becomes one on that of failing in any case, or of passing in all. */
function jointProbability(problem: Problem, byCase: Constraint[]): Inequality | undefined {
  const all = byCase.map((constraint) => statisticsIn(problem, constraint));
  const differing = all.map((list) => list.filter((each) => !all.every((other) => other.includes(each))));
  const [first] = differing;
  const isAlike = (list: Statistic[]): boolean =>
    list.length === first.length && list.every(({ invalidAs }, term) => invalidAs === first[term].invalidAs);
  if (!differing.every(isAlike)) return undefined;
  const replacements = new Map<Definition, Slot>();
  for (const [term, probability] of first.entries()) {
    const conditions = differing.map((list) => read(list[term].of));
    const formula = inHalves(probability.invalidAs === 1 ? "or" : "and", conditions);
    const of = addLike(problem, probability.of, { kind: "formula", formula });
    const own = problem.quantities.findIndex(({ definition }) => definition === probability);
    replacements.set(probability, addLike(problem, own, { ...probability, of }));
  }
  const [inequality] = byCase[0].inequalities;
  const [lesser, greater] = [inequality.lesser, inequality.greater].map((slot) =>
    withStatistics(problem, slot, replacements),
  );
  return { ...inequality, lesser, greater, limit: inequality.limit === inequality.lesser ? lesser : greater };
}

/** A limit on a quantile becomes one on the quantile of each part's worst case. */
function jointQuantile(problem: Problem, byCase: Constraint[]): Inequality | undefined {
  const sides = byCase.map(({ inequalities: [{ lesser, greater }] }) => ({ lesser, greater }));
  const isLower = statisticAt(problem, sides[0].greater) !== undefined;
  const quantiles = sides.map(({ lesser, greater }) => statisticAt(problem, isLower ? greater : lesser));
  const limits = sides.map(({ lesser, greater }) => (isLower ? lesser : greater));
  if (limits.some((slot) => scatters(problem, slot)) || !quantiles.every((each) => each !== undefined))
    return undefined;
  // Each case is shifted to the first one's limit, so that the worst case is the one with the least room.
  const shifted = quantiles.map(({ of }, index): Formula => {
    const shift: Formula = { op: "subtract", operands: [read(limits[0]), read(limits[index])] };
    return isSameValue(problem, limits[0], limits[index])
      ? read(of)
      : { op: "add", operands: [read(of), shift] };
  });
  const formula = inHalves(isLower ? "min" : "max", shifted);
  const of = addLike(problem, quantiles[0].of, { kind: "formula", formula });
  const quantile = addLike(problem, of, { ...quantiles[0], of });
  const [lesser, greater] = isLower ? [limits[0], quantile] : [quantile, limits[0]];
  return { lesser, greater, strict: byCase[0].inequalities[0].strict, limit: limits[0] };
}

/** A limit that has a name may be changed later, by a table or by what-if. */
function isSameValue({ quantities }: Problem, a: Slot, b: Slot): boolean {
  const [first, second] = [quantities[a].definition, quantities[b].definition];
  const isUnnamed = [a, b].every((slot) => quantities[slot].section === "internal");
  return (
    a === b ||
    (isUnnamed && first.kind === "constant" && second.kind === "constant" && first.value === second.value)
  );
}

function jointInequality(problem: Problem, byCase: Constraint[]): Inequality | undefined {
  const [first, ...others] = byCase.map((constraint) => allowedFailures(problem, constraint));
  // Where the cases allow different shares, no one share holds for them together.
  if (!first || others.length === 0 || others.some((other) => other?.share !== first.share)) return undefined;
  if (first.shareAt) return jointProbability(problem, byCase);
  return first.share > 0 ? jointQuantile(problem, byCase) : undefined;
}

/** Call it once each probability has its `invalidAs`. */
export function joinCaseStatistics(problem: Problem): void {
  for (const constraint of problem.constraints) {
    const byCase = constraintByCase(constraint).map(([, inCase]) => inCase);
    const joint = jointInequality(problem, byCase);
    if (joint) constraint.inequalities = [joint];
  }
}
