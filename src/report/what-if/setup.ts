import { type DrawPlan, drawerFor } from "../../engine/draws.js";
import { Evaluator } from "../../engine/evaluator.js";
import { findingOf, type StepRecord } from "../../findings/outcome.js";
import type { Slot } from "../../problem/problem.js";
import { freeInputs } from "../../problem/queries.js";
import type { RunRecord } from "../../results/run-record.js";
import type { WhatIfSetup } from "../page-data.js";
import { referenceDesign, tableValuesOf } from "../reported-run.js";

/** As `monte-carlo` takes by default. */
const DEFAULT_SAMPLES = 10_000;
/** A page holds the samples of the outputs whose spread it shows. */
const MOST_SAMPLES = 2 ** 20;
const SAMPLINGS: DrawPlan["sampling"][] = ["random", "latin-hypercube", "sobol"];

/** A record does not name a step's way of sampling, but only one of them draws its first sample. */
function samplingOf(step: StepRecord): DrawPlan["sampling"] | undefined {
  const { problem, evaluations } = step;
  const inputs = freeInputs(problem);
  const frame = new Evaluator(problem, [], { wanted: [], calls: [] });
  const isAsRecorded = (slot: Slot): boolean =>
    frame.probabilities(slot)[0] === findingOf(step, "scatter")?.samples.probabilities.get(slot)?.[0];
  return SAMPLINGS.find((sampling) => {
    drawerFor(problem, { sampling, inputs, purpose: "samples", total: evaluations })(frame, 0, 1);
    return inputs.every(isAsRecorded);
  });
}

export function whatIfSetup(record: RunRecord): WhatIfSetup {
  const sampled = record.steps.findLast(
    (step) => findingOf(step, "scatter")?.statistics && step.status === "complete",
  );
  const tableValues = [...tableValuesOf(record)].map(([slot, values]): [Slot, number[]] => {
    const isNumber = record.study.problem.quantities[slot].type === "number";
    return [slot, isNumber ? [values[0], values[values.length - 1]] : values];
  });
  return {
    start: referenceDesign(record),
    tableValues: new Map(tableValues),
    sampling: (sampled && samplingOf(sampled)) ?? "random",
    samples: Math.min(sampled?.evaluations ?? DEFAULT_SAMPLES, MOST_SAMPLES),
  };
}
