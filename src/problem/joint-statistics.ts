// A part passes only if it passes in all load cases. If 1 % of the parts fail when cold and another 1 % when hot, then
// 2 % fail. So a limit on the share of parts that fail is put on all cases together, which implies it for each.
import { type AllowedFailures, allowedFailures, behindAliases } from "./allowed-failures.js";
import { constraintByCase } from "./load-cases.js";
import { statisticsIn } from "./part-constraints.js";
import type { Constraint, Definition, Formula, Inequality, Problem, Slot } from "./problem.js";
import { scatters } from "./queries.js";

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

/** A limit on a probability becomes one on the probability of failing in any case. */
function jointProbability(problem: Problem, byCase: Constraint[], share: number): Inequality | undefined {
  const { lesser, strict } = byCase[0].inequalities[0];
  const failures = byCase.map((constraint) =>
    statisticsIn(problem, constraint).map(
      ({ of, invalidAs }): Formula => (invalidAs === 1 ? read(of) : { op: "not", operands: [read(of)] }),
    ),
  );
  if (failures.some(({ length }) => length !== failures[0].length)) return undefined;
  // The terms of a sum of probabilities stay apart, as they are in each case.
  const terms = failures[0].map((_, term) => {
    const formula = inHalves(
      "or",
      failures.map((inCase) => inCase[term]),
    );
    const [{ of: like }] = statisticsIn(problem, byCase[0]);
    const of = addLike(problem, like, { kind: "formula", formula });
    return read(addLike(problem, lesser, { kind: "statistic", statistic: "probability", of, invalidAs: 1 }));
  });
  // The sides keep the scale of the study's own, so that the margin has it too.
  const { shareAt } = allowedFailures(problem, byCase[0]) as Required<AllowedFailures>;
  const scale = Number((1 / (shareAt(1, 0) - shareAt(0, 0))).toPrecision(9));
  const sum = terms.reduce((a, b) => ({ op: "add", operands: [a, b] }));
  const formula: Formula = { op: "multiply", operands: [{ op: "number", value: scale }, sum] };
  const failing = addLike(problem, lesser, { kind: "formula", formula });
  const limit = addLike(problem, lesser, { kind: "constant", value: scale * share });
  return { lesser: failing, greater: limit, strict, limit };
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

function isSameValue({ quantities }: Problem, a: Slot, b: Slot): boolean {
  const [first, second] = [quantities[a].definition, quantities[b].definition];
  return a === b || (first.kind === "constant" && second.kind === "constant" && first.value === second.value);
}

function jointInequality(problem: Problem, byCase: Constraint[]): Inequality | undefined {
  const [first, ...others] = byCase.map((constraint) => allowedFailures(problem, constraint));
  // Where the cases allow different shares, no one share holds for them together.
  if (!first || others.length === 0 || others.some((other) => other?.share !== first.share)) return undefined;
  if (first.shareAt) return jointProbability(problem, byCase, first.share);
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
