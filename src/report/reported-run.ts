import { columnOf } from "../engine/rows.js";
import type { Calibration } from "../findings/calibration/finding.js";
import { inputsOf } from "../findings/design/entries.js";
import type { DesignFinding } from "../findings/design/finding.js";
import { findingOf, type StepRecord } from "../findings/outcome.js";
import { verdictOf } from "../findings/verdict/verdict.js";
import type { Problem, Slot } from "../problem/problem.js";
import { designSlots } from "../problem/queries.js";
import type { RunRecord } from "../results/run-record.js";
import type { Summary } from "../results/summary-types.js";
import type { Table } from "../results/tables.js";

export interface ReportedRun {
  record: RunRecord;
  summary: Summary;
  tables: Table[];
  /** Of the tribopt that made the run. */
  version: string;
}

/** What a step has evaluated, be that designs or the measurements of a calibration. */
export function designsOf(step: StepRecord): Omit<DesignFinding, "kind"> & { calibration?: Calibration } {
  const calibration = findingOf(step, "calibration");
  return calibration ? { ...calibration, calibration } : (findingOf(step, "design") ?? {});
}

export function listedInputs(step: StepRecord): Slot[] {
  return inputsOf(designsOf(step), step.problem);
}

/** The step whose best design is the run's answer. */
export function answeringStep({ steps }: RunRecord): StepRecord | undefined {
  const { design } = verdictOf(steps);
  const withBest = steps.filter((step) => step.status !== "failed" && designsOf(step).best);
  return withBest.find((step) => designsOf(step).best === design) ?? withBest.at(-1);
}

/** A calibration lists its measured outputs among its rows' inputs. */
function givenInputsOf(step: StepRecord): Slot[] {
  const measured = new Set(designsOf(step).calibration?.points.map(({ output }) => output));
  return listedInputs(step).filter((slot) => !measured.has(slot));
}

/** Of each input that is a table's column: its distinct values in the kept rows, ascending. */
export function tableValuesOf({ steps }: RunRecord): Map<Slot, number[]> {
  const found = new Map<Slot, number[]>();
  for (const step of steps) {
    const { designs, designInputs, calibration } = designsOf(step);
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
  const step = answeringStep(record) ?? record.steps.findLast((each) => designsOf(each).designInputs);
  const rows = step && (designsOf(step).best ?? designsOf(step).designs);
  if (!step || !rows || rows.count === 0) return new Map();
  const slots = [...new Set([...designSlots(step.problem), ...givenInputsOf(step)])];
  return new Map(
    slots.filter((slot) => rows.values.has(slot)).map((slot) => [slot, columnOf(rows, slot)[0]]),
  );
}

/** The study's problem with what its steps have written into it, such as new tolerances. Its variables are still free. */
export function finalProblem({ study, steps }: RunRecord): Problem {
  const { problem } = steps[steps.length - 1];
  const quantities = problem.quantities.map((quantity, slot) =>
    quantity.definition.kind === "uncertain" ? quantity : (study.problem.quantities[slot] ?? quantity),
  );
  return { ...problem, quantities };
}
