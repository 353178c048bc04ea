import type { Variable } from "../../problem/domain.js";
import type { Objective } from "../../problem/problem.js";
import type { Point, Score } from "../search/score.js";
import { type Acquisition, acquisitionOf } from "./acquisition.js";
import { openCells } from "./open-cells.js";
import { type FittedOutput, krigingBeliever, OutputModel } from "./output-model.js";
import type { Region } from "./regions.js";
import { frontRows, isFeasible, isValid } from "./runs.js";
import type { Role } from "./warps.js";

/** What is known and believed of a region. */
export interface Beliefs {
  objectives: FittedOutput[];
  constraints: FittedOutput[];
  /** The costs of the feasible runs, on the objectives' own scales. */
  reached: number[][];
}

/** Fits a process to each objective, to each constraint, and to whether a run fails. */
export class Surrogate {
  private readonly models = new Map<string, OutputModel>();

  constructor(
    private readonly variables: Variable[],
    private readonly objectives: Objective[],
    /** Until a run is feasible, the sum of the violations is then the objective. Otherwise there is none. */
    private readonly lessensViolation: boolean,
  ) {}

  /** The region must have a valid run. */
  *fit({ runs, width }: Region, runCount: number): Generator<void, Beliefs> {
    const valid = runs.filter(isValid);
    const fit = (
      name: string,
      role: Role,
      read: (score: Score) => number,
      from = valid,
    ): Generator<void, FittedOutput> => {
      const model = this.models.get(name) ?? new OutputModel(role);
      this.models.set(name, model);
      const inputs = {
        dimensions: this.variables.length,
        isUnordered: this.variables.map(({ isOrdered }) => !isOrdered),
        points: Float64Array.from(from.flatMap(({ point }) => point)),
      };
      const values = from.map(({ score }) => read(score));
      return model.fit(inputs, values, width, runCount);
    };
    const beliefs: Beliefs = { objectives: [], constraints: [], reached: [] };
    if (valid.length < runs.length)
      beliefs.constraints.push(
        yield* fit("failure", "constraint", ({ violation }) => (violation < Infinity ? -1 : 1), runs),
      );

    const feasibleRows = [...valid.keys()].filter((row) => isFeasible(valid[row]));
    if (this.lessensViolation && valid.every(({ score }) => score.violation > 0)) {
      const violation = yield* fit("violation", "objective", (score) => score.violation);
      beliefs.objectives.push(violation);
      beliefs.reached = Array.from(violation.outputs, (value) => [value]);
      return beliefs;
    }
    for (const [index, first] of valid[0].score.excesses.entries()) {
      const isIdle = first <= 0 && valid.every(({ score }) => score.excesses[index] === first);
      if (!isIdle)
        beliefs.constraints.push(
          yield* fit(`constraint ${index}`, "constraint", ({ excesses }) => excesses[index]),
        );
    }
    if (valid.every(({ score }) => score.violation > 0)) return beliefs;
    for (const [index, { goal }] of this.objectives.entries()) {
      // The distance from a target has a kink there, and its square has none.
      const power = goal === "target" ? 2 : 1;
      beliefs.objectives.push(
        yield* fit(`objective ${index}`, "objective", ({ costs }) => costs[index] ** power),
      );
    }
    beliefs.reached = feasibleRows.map((row) => beliefs.objectives.map(({ outputs }) => outputs[row]));
    // Where only guides are feasible, the mark to beat is the worst cost, which is 1.
    if (feasibleRows.length === 0) beliefs.reached.push(this.objectives.map(() => 1));
    return beliefs;
  }
}

/** The beliefs once a point is in the batch, which leave little to gain near it. */
export function withPending(beliefs: Beliefs, point: Point): Beliefs {
  const objectives = beliefs.objectives.map((each) => krigingBeliever(each, point));
  const constraints = beliefs.constraints.map((each) => krigingBeliever(each, point));
  const expected = ({ outputs }: FittedOutput): number => outputs[outputs.length - 1];
  const counts = objectives.length > 0 && constraints.every((each) => expected(each) <= 0);
  return {
    objectives,
    constraints,
    reached: counts ? [...beliefs.reached, objectives.map(expected)] : beliefs.reached,
  };
}

export function acquisitionFor({ objectives, constraints, reached }: Beliefs): Acquisition {
  const front = frontRows(reached).map((row) => reached[row]);
  // Beyond the front's worst, so that a design which extends the front gains too. The costs span 0…1.
  const reference = objectives.map((_, objective) => {
    const costs = front.map((each) => each[objective]);
    const worst = Math.max(...costs);
    return worst + 0.2 * (worst - Math.min(...costs)) + 0.05;
  });
  return acquisitionOf(
    objectives.map(({ process }) => process),
    objectives.length > 0 ? openCells(front, reference) : undefined,
    constraints.map(({ process }) => process),
  );
}
