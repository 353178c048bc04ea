// A statistic is one number for a whole design, so no single part can fail it. What a part can fail is the condition
// behind it: `quantile(life, 0.05) >= 600 km` asks `life >= 600 km` of 95 % of the parts.
import { PURE_NUMBER } from "../numeric/unit-scale.js";
import type { Constraint, Definition, Formula, Inequality, Problem, Quantity, Slot } from "./problem.js";
import { isStatistic, scatters, sidesOf, upstreamOf } from "./queries.js";

type Statistic = Definition & { kind: "statistic" };

const ZERO: Formula = { op: "number", value: 0 };

/** The statistics that a constraint reads, without those that lie behind others. */
export function statisticsIn(problem: Problem, constraint: Constraint): Statistic[] {
  const slots = upstreamOf(problem, sidesOf([constraint]), (slot) => isStatistic(problem, slot));
  return slots.flatMap((slot) => {
    const { definition } = problem.quantities[slot];
    return definition.kind === "statistic" ? [definition] : [];
  });
}

/** Adds hidden quantities to a problem. They go last, so that no slot moves. */
class PartQuantities {
  private readonly replaced = new Map<Slot, Formula>();

  constructor(private readonly problem: Problem) {}

  add(definition: Definition, like?: Quantity): Slot {
    const { name = "", unit = PURE_NUMBER } = like ?? {};
    return this.problem.quantities.push({ name, section: "internal", type: "number", unit, definition }) - 1;
  }

  /** The quantity as it is for one part, whose mean, quantiles and extremes are its own value, and whose sd is 0. */
  slotForOnePart(slot: Slot): Slot {
    const formula = this.forOnePart({ op: "slot", slot });
    return formula.op === "slot" ? formula.slot : this.add({ kind: "constant", value: 0 });
  }

  private forOnePart(formula: Formula): Formula {
    if (formula.op === "slot") {
      const known = this.replaced.get(formula.slot) ?? this.replace(formula.slot);
      this.replaced.set(formula.slot, known);
      return known;
    }
    if (!("operands" in formula)) return formula;
    const operands = formula.operands.map((operand) => this.forOnePart(operand));
    if (formula.op === "multiply" && operands.includes(ZERO)) return ZERO;
    if (formula.op === "divide" && operands[0] === ZERO) return ZERO;
    // A range, such as highest(x) - lowest(x), is a spread too.
    const isSameTwice = JSON.stringify(operands[0]) === JSON.stringify(operands[1]);
    return formula.op === "subtract" && isSameTwice ? ZERO : { ...formula, operands };
  }

  private replace(slot: Slot): Formula {
    const quantity = this.problem.quantities[slot];
    const { definition } = quantity;
    if (definition.kind === "statistic")
      return definition.statistic === "sd" ? ZERO : { op: "slot", slot: definition.of };
    const readsStatistic = upstreamOf(this.problem, [slot]).some((each) => isStatistic(this.problem, each));
    if (definition.kind !== "formula" || !readsStatistic) return { op: "slot", slot };
    const formula = this.forOnePart(definition.formula);
    if (formula === ZERO || formula.op === "slot") return formula;
    return { op: "slot", slot: this.add({ kind: "formula", formula }, quantity) };
  }
}

/** A part must be on the favourable side of each condition, which is the side that an invalid sample is not on. */
function conditionsBehind(probabilities: Statistic[], quantities: PartQuantities): Inequality[] {
  const limit = quantities.add({ kind: "constant", value: 0.5 });
  return probabilities.map(({ of, invalidAs }) => {
    const [lesser, greater] = invalidAs === 1 ? [of, limit] : [limit, of];
    return { lesser, greater, strict: false, limit };
  });
}

function inequalitiesForOnePart({ inequalities }: Constraint, quantities: PartQuantities): Inequality[] {
  return inequalities.map((inequality) => {
    const lesser = quantities.slotForOnePart(inequality.lesser);
    const greater = quantities.slotForOnePart(inequality.greater);
    const limit = inequality.limit === inequality.lesser ? lesser : greater;
    return { lesser, greater, strict: inequality.strict, limit };
  });
}

/** Gives each constraint on statistics its `perPart`. A limit on a spread alone asks nothing of one part, and gets none. */
export function addPartConditions(problem: Problem): void {
  const quantities = new PartQuantities(problem);
  for (const constraint of problem.constraints) {
    const statistics = statisticsIn(problem, constraint);
    if (statistics.length === 0) continue;
    const probabilities = statistics.filter(({ statistic }) => statistic === "probability");
    const perPart =
      probabilities.length > 0
        ? conditionsBehind(probabilities, quantities)
        : inequalitiesForOnePart(constraint, quantities);
    const sides = perPart.flatMap(({ lesser, greater }) => [lesser, greater]);
    if (sides.some((slot) => scatters(problem, slot))) constraint.perPart = perPart;
  }
}

/** What a single part must meet, for each of the problem's constraints. The yield counts these. */
export function partConstraints(problem: Pick<Problem, "constraints">): Constraint[] {
  return problem.constraints.map(({ perPart, ...constraint }) =>
    perPart ? { ...constraint, inequalities: perPart, cases: undefined } : constraint,
  );
}
