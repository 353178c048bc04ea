// What a formula does with a statistic is found by trying values in it, so that its wording makes no difference.
// A wrong finding cannot make a verdict: that comes from the statistic's interval, through the formula itself.

import { roundToDigits } from "../../numeric/decimal.js";
import { indexesTo } from "../../numeric/indexes.js";
import { DISTRIBUTIONS } from "../../numeric/probability/distributions.js";
import { nominalValue } from "../domain.js";
import { formulasBehind, formulaValue, operation, read } from "../formulas.js";
import type { Definition, Formula, Inequality, Problem, Slot } from "../problem.js";
import { slotsInFormula, slotsOfKind, statisticAt } from "../queries.js";

/** 1 where a quantity rises with a statistic, −1 where it falls, and 0 where it does both or neither. */
export type Trend = -1 | 0 | 1;

const SIZES = indexesTo(61).map((step) => 10 ** (step - 30));
const SHARES = [0, 1e-12, 1e-9, 1e-6, 1e-4, 0.01, 0.1, 0.5, 0.9, 0.99, 1 - 1e-4, 1 - 1e-6, 1 - 1e-9, 1];
const HALVINGS = 100;

function trendOf(values: number[]): Trend {
  const known = values.filter((value) => !Number.isNaN(value));
  const rises = known.some((value, index) => value > known[index - 1]);
  const falls = known.some((value, index) => value < known[index - 1]);
  return (Number(rises) - Number(falls)) as Trend;
}

export class Probe {
  /** By slot, with the variables and the uncertain inputs at their nominal values. */
  private readonly typical: number[] = [];

  constructor(private readonly problem: Problem) {
    for (const { definition } of problem.quantities) this.typical.push(this.typicalOf(definition));
  }

  /** A model has not run yet, so its outputs are taken to be positive. */
  private typicalOf(definition: Definition): number {
    const { typical } = this;
    switch (definition.kind) {
      case "constant":
        return definition.value;
      case "variable":
        return nominalValue(definition);
      case "formula": {
        const value = formulaValue(definition.formula, (slot) => typical[slot]);
        return Number.isNaN(value) ? 1 : value;
      }
      case "uncertain":
      case "drawn": {
        const measured = definition.kind === "uncertain" ? definition.measurements : undefined;
        const args = measured ?? definition.args.map((slot) => typical[slot]);
        return DISTRIBUTIONS[definition.distribution].atScore(args, 0);
      }
      case "statistic":
        if (definition.statistic === "probability") return 0.5;
        return definition.statistic === "sd" ? Math.abs(typical[definition.of]) || 1 : typical[definition.of];
      default:
        return 1;
    }
  }

  /** The formula as a function of one statistic, with those in `zeros` at 0. */
  private alongStatistic(formula: Formula, statistic: Slot, zeros: Slot[] = []): (value: number) => number {
    const { problem, typical } = this;
    const slots = formulasBehind(problem, slotsInFormula(formula));
    return (value) => {
      const values = new Map(zeros.map((slot) => [slot, 0])).set(statistic, value);
      const valueAt = (slot: Slot): number => values.get(slot) ?? typical[slot];
      for (const slot of slots) {
        const { definition } = problem.quantities[slot];
        if (definition.kind === "formula") values.set(slot, formulaValue(definition.formula, valueAt));
      }
      return formulaValue(formula, valueAt);
    };
  }

  /** Over the values of the sign that the statistic is likely to have, since `1 / x` turns at 0. */
  trend(formula: Formula, statistic: Slot, zeros: Slot[] = []): Trend {
    const { statistic: name, level = 1 } = statisticAt(this.problem, statistic);
    const at = this.alongStatistic(formula, statistic, zeros);
    if (name === "probability") return trendOf(SHARES.map(at));
    const isNegative = (this.typical[statistic] || (name === "lowest" ? -1 : level - 0.5)) < 0;
    const negatives = SIZES.map((size) => -size).reverse();
    return trendOf((isNegative ? negatives : SIZES).map(at)) || trendOf([...negatives, ...SIZES].map(at));
  }

  /** The share of failing parts at which a slack that reads one probability runs out. */
  allowedShare(slack: Formula, statistic: Slot): number {
    const at = this.alongStatistic(slack, statistic);
    const isOfFailures = this.trend(slack, statistic) < 0;
    let [passing, failing] = [0, 1];
    for (let halving = 0; halving < HALVINGS; halving++) {
      const share = (passing + failing) / 2;
      if (at(isOfFailures ? share : 1 - share) >= 0) passing = share;
      else failing = share;
    }
    return roundToDigits(passing, 6);
  }
}

/** What an inequality has to spare. */
export function slackOf({ lesser, greater }: Inequality): Formula {
  return operation("subtract", read(greater), read(lesser));
}

/** The statistics that an inequality's formulas read. */
export function statisticsIn(problem: Problem, { lesser, greater }: Inequality): Slot[] {
  return slotsOfKind(problem, "statistic", formulasBehind(problem, [lesser, greater]));
}
