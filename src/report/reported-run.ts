import { columnOf } from "../engine/rows.js";
import type { RunRecord, StepRecord } from "../results/run-record.js";
import type { Summary } from "../results/summary-types.js";
import type { Table } from "../results/tables.js";
import type { Problem, Slot } from "../study/problem.js";
import { designSlots, upstreamOf } from "../study/problem-queries.js";

export interface ReportedRun {
  record: RunRecord;
  summary: Summary;
  tables: Table[];
  /** Of the tribopt that made the run. */
  version: string;
}

/** The step whose best design is the run's answer. */
export function answeringStep({ steps }: RunRecord): StepRecord | undefined {
  return steps.findLast(({ status, outcome }) => status !== "failed" && outcome.best);
}

export function inputsOf({ problem, outcome }: StepRecord): Slot[] {
  return outcome.designInputs ?? designSlots(problem);
}

/** A calibration lists its measured outputs among its rows' inputs. */
function givenInputsOf(step: StepRecord): Slot[] {
  const measured = new Set(step.outcome.calibration?.points.map(({ output }) => output));
  return inputsOf(step).filter((slot) => !measured.has(slot));
}

/** Of each input that is a table's column: its distinct values in the kept rows, ascending. */
export function tableValuesOf({ steps }: RunRecord): Map<Slot, number[]> {
  const found = new Map<Slot, number[]>();
  for (const step of steps) {
    const { designs, designInputs, calibration } = step.outcome;
    if (!designs || !designInputs) continue;
    const fitted = calibration?.fitted.map(({ slot }) => slot) ?? [];
    for (const slot of givenInputsOf(step).filter((each) => !fitted.includes(each))) {
      const values = new Set([
        ...(found.get(slot) ?? []),
        ...columnOf(designs, slot).filter(Number.isFinite),
      ]);
      // A variable that the table leaves out is listed with its columns, at one value.
      const least = step.problem.quantities[slot].section === "variables" ? 2 : 1;
      if (values.size >= least)
        found.set(
          slot,
          [...values].sort((a, b) => a - b),
        );
    }
  }
  return found;
}

/** The inputs of the best design, or of a table's first row; with neither, none, which is the nominal point. */
export function referenceDesign(record: RunRecord): Map<Slot, number> {
  const step = answeringStep(record) ?? record.steps.findLast(({ outcome }) => outcome.designInputs);
  const rows = step?.outcome.best ?? step?.outcome.designs;
  if (!step || !rows || rows.count === 0) return new Map();
  const slots = [...new Set([...designSlots(step.problem), ...givenInputsOf(step)])];
  return new Map(
    slots.filter((slot) => rows.values.has(slot)).map((slot) => [slot, columnOf(rows, slot)[0]]),
  );
}

function isCharted(problem: Problem, slot: Slot): boolean {
  const { section, type } = problem.quantities[slot];
  return problem.outputs.includes(slot) && section !== "variables" && type !== "word";
}

/** The computed outputs that decide the study: its objectives, and then what its constraints limit. */
export function decisiveOutputs(problem: Problem): Slot[] {
  const isNamed = (slot: Slot): boolean => problem.quantities[slot].section !== "internal";
  const limited = problem.constraints
    .flatMap(({ inequalities }) => inequalities)
    .flatMap(({ lesser, greater, limit }) =>
      upstreamOf(problem, [limit === lesser ? greater : lesser], isNamed),
    );
  const ordered = new Set([...problem.objectives.map(({ slot }) => slot), ...limited]);
  return [...ordered].filter((slot) => isCharted(problem, slot));
}

/** All computed outputs, the decisive ones first. */
export function leadingOutputs(problem: Problem): Slot[] {
  const others = problem.outputs.filter((slot) => isCharted(problem, slot));
  return [...new Set([...decisiveOutputs(problem), ...others])];
}

/** At most `most` of the items, evenly spread, with the first and the last. */
export function thinned<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items;
  return Array.from(
    { length: most },
    (_, index) => items[Math.round((index * (items.length - 1)) / (most - 1))],
  );
}

export function indexesTo(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}
