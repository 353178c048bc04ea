import type { Engine } from "../../engine/engine.js";
import { countNotes, type NoteCounts } from "../../engine/notes.js";
import { type Columns, columnOf, type Rows } from "../../engine/rows.js";
import type { BoxPoint } from "../../numeric/calculus/box-extreme.js";
import type { DistributionName } from "../../numeric/probability/distributions.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { isStatistic, scatters, slotsOfKind, upstreamOf } from "../../problem/queries.js";
import { type Range, rangeOf, valueIn } from "./ranges.js";

/** A quantity that takes its place in its range from one axis of the box. */
export interface Member {
  slot: Slot;
  axis: number;
  distribution: DistributionName;
  args: Slot[];
  measurements?: number[];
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
function inStages(problem: Problem, members: Member[]): Member[][] {
  const stageOf = new Map<Slot, number>();
  const stages: Member[][] = [];
  for (const member of members) {
    const scattering = member.args.filter((slot) => scatters(problem, slot));
    const behind = upstreamOf(problem, scattering, (slot) => isStatistic(problem, slot));
    const stage = behind.reduce((latest, slot) => Math.max(latest, (stageOf.get(slot) ?? -1) + 1), 0);
    stageOf.set(member.slot, stage);
    stages[stage] ??= [];
    stages[stage].push(member);
  }
  return stages;
}

/** Ends the analysis wherever it stands. */
export class Interrupted extends Error {}

/** All parts within the limits, as a unit box with an axis for each uncertain input. */
export class ToleranceBox {
  readonly inputs: Slot[];
  readonly members: Member[];
  readonly middle: BoxPoint;
  private readonly stages: Member[][];

  /** `design` is one row with the arguments of all distributions. */
  constructor(
    readonly engine: Engine,
    readonly design: Rows,
    private readonly wanted: Slot[],
    readonly notes: NoteCounts,
  ) {
    this.inputs = slotsOfKind(engine.problem, "uncertain");
    this.members = membersOf(engine.problem);
    this.middle = this.inputs.map(() => 0.5);
    this.stages = inStages(engine.problem, this.members);
  }

  async evaluate(points: BoxPoint[]): Promise<Rows> {
    const values: Columns = new Map();
    for (const [stage, members] of this.stages.entries()) {
      const args = [...new Set(members.flatMap((member) => member.args))];
      const known = stage === 0 ? undefined : await this.rowsAt(points.length, values, args);
      for (const member of members) {
        const rangeIn = (rows: Rows, row: number): Range =>
          rangeOf(member.distribution, argumentsIn(rows, row, member));
        const fixed = rangeIn(this.design, 0);
        const valueAt = (point: BoxPoint, row: number): number =>
          valueIn(known ? rangeIn(known, row) : fixed, point[member.axis]);
        values.set(member.slot, Float64Array.from(points, valueAt));
      }
    }
    return this.rowsAt(points.length, values, this.wanted);
  }

  private async rowsAt(count: number, values: Columns, wanted: Slot[]): Promise<Rows> {
    const rows = await this.engine.evaluate({ count, values: new Map(values), wanted });
    countNotes(this.notes, rows.notes);
    if (rows.count < count) throw new Interrupted();
    return rows;
  }
}
