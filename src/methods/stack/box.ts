import type { Engine } from "../../engine/engine.js";
import { type Columns, columnOf, type Rows, repeated } from "../../engine/rows.js";
import type { BoxPoint } from "../../numeric/calculus/box-climb.js";
import type { DistributionName } from "../../numeric/probability/distributions.js";
import { branchesBehind } from "../../problem/failure-modes.js";
import type { ModelCall, Problem, Slot, Tolerance } from "../../problem/problem.js";
import { isOwnModel, isProgram, scatters, slotsOfKind, upstreamInPart } from "../../problem/queries.js";
import { type Range, rangeOf, valueIn } from "./ranges.js";

/** A quantity that takes its place in its range from one axis of the box. */
export interface Member {
  slot: Slot;
  axis: number;
  distribution: DistributionName;
  args: Slot[];
  measurements?: number[];
  tolerance?: Tolerance;
}

/** The uncertain inputs. Of one whose distribution differs between load cases, its value in each. */
export function membersOf(problem: Problem): Member[] {
  const inputs = slotsOfKind(problem, "uncertain");
  const inCases = problem.quantities.flatMap(({ definition }, slot) =>
    definition.kind === "drawn" ? { ...definition, slot, axis: inputs.indexOf(definition.place) } : [],
  );
  const plain = inputs.flatMap((slot, axis) => {
    const { definition } = problem.quantities[slot];
    const isOnlyPlace = inCases.some(({ place }) => place === slot);
    return definition.kind === "uncertain" && !isOnlyPlace ? { ...definition, slot, axis } : [];
  });
  return [...plain, ...inCases].sort((a, b) => a.slot - b.slot);
}

export function argumentsIn(rows: Rows, row: number, { args, measurements }: Member): number[] {
  return measurements ?? args.map((slot) => columnOf(rows, slot)[row]);
}

/** Those whose limits are fixed come first. Each later group has limits that follow the groups before it. */
export function inStages(problem: Problem, members: Member[]): Member[][] {
  const stageOf = new Map<Slot, number>();
  const stages: Member[][] = [];
  for (const member of members) {
    const scattering = member.args.filter((slot) => scatters(problem, slot));
    const behind = upstreamInPart(problem, scattering);
    const stage = behind.reduce((latest, slot) => Math.max(latest, (stageOf.get(slot) ?? -1) + 1), 0);
    stageOf.set(member.slot, stage);
    stages[stage] ??= [];
    stages[stage].push(member);
  }
  return stages;
}

/** The model calls that one part needs for these quantities. */
export function callsBehind(problem: Problem, slots: Slot[]): ModelCall[] {
  const upstream = new Set(upstreamInPart(problem, slots));
  return problem.calls.filter(({ outputs }) => outputs.some(({ slot }) => upstream.has(slot)));
}

export interface BoxPlan {
  /** An uncertain input that is none of these stays at its median. */
  members: Member[];
  /** One row with the arguments of their distributions. */
  design: Rows;
  /** The values that all parts share. */
  held?: Columns;
  wanted: Slot[];
}

/** All parts within the limits, as a unit box with an axis for each uncertain input. */
export class ToleranceBox {
  readonly inputs: Slot[];
  readonly middle: BoxPoint;
  readonly runsModels: boolean;
  readonly runsProgram: boolean;
  private readonly stages: Member[][];
  private readonly wanted: Slot[];

  /** The `spared` calls are not made, and nothing that is wanted may depend on them. */
  constructor(
    readonly engine: Engine,
    readonly plan: BoxPlan,
    private readonly spared: ModelCall[] = [],
  ) {
    const { problem } = engine;
    const calls = problem.calls.filter((call) => !spared.includes(call));
    this.inputs = slotsOfKind(problem, "uncertain");
    this.middle = this.inputs.map(() => 0.5);
    this.runsModels = calls.length > 0;
    this.runsProgram = calls.some(isProgram);
    this.stages = inStages(problem, plan.members);
    const ofBranches = plan.wanted
      .flatMap((slot) => branchesBehind(problem, slot))
      .flatMap(({ reads }) => reads);
    this.wanted = [...new Set([...plan.wanted, ...ofBranches])];
  }

  axesBehind(slots: Slot[]): number[] {
    const upstream = new Set(upstreamInPart(this.engine.problem, slots));
    return [...new Set(this.plan.members.filter(({ slot }) => upstream.has(slot)).map(({ axis }) => axis))];
  }

  /** Whether the study has a model of the user's own, and these quantities can do without it. */
  canSpare(slots: Slot[]): boolean {
    const { problem } = this.engine;
    const isNeeded = callsBehind(problem, slots).some(isOwnModel);
    return this.spared.length === 0 && problem.calls.some(isOwnModel) && !isNeeded;
  }

  /**
   * The same box for these quantities alone, which makes only the model calls that they need. Its rows are not counted,
   * since with a model of the user's own the count of evaluations is read as its runs.
   */
  sparing(wanted: Slot[]): ToleranceBox {
    const { engine, plan } = this;
    const needed = callsBehind(engine.problem, wanted);
    const upstream = new Set(upstreamInPart(engine.problem, wanted));
    const members = plan.members.filter(({ slot }) => upstream.has(slot));
    const spared = engine.problem.calls.filter((call) => !needed.includes(call));
    return new ToleranceBox(engine.aside(), { ...plan, members, wanted }, spared);
  }

  async evaluate(points: BoxPoint[]): Promise<Rows> {
    const values = repeated(this.plan.held, points.length);
    const rowsWith = (wanted: Slot[]): Promise<Rows> =>
      this.engine.evaluateAll({ count: points.length, values: new Map(values), wanted });
    // A call whose outputs are given is not made.
    for (const { slot } of this.spared.flatMap(({ outputs }) => outputs))
      values.set(slot, new Float64Array(points.length));
    for (const [stage, members] of this.stages.entries()) {
      const args = [...new Set(members.flatMap((member) => member.args))];
      const known = stage === 0 ? undefined : await rowsWith(args);
      for (const member of members) {
        const rangeIn = (rows: Rows, row: number): Range =>
          rangeOf(member.distribution, argumentsIn(rows, row, member));
        const fixed = rangeIn(this.plan.design, 0);
        const valueAt = (point: BoxPoint, row: number): number =>
          valueIn(known ? rangeIn(known, row) : fixed, point[member.axis]);
        values.set(member.slot, Float64Array.from(points.map(valueAt)));
      }
    }
    return rowsWith(this.wanted);
  }
}
