import { findingOf } from "../../findings/outcome.js";
import type { Slot } from "../../problem/problem.js";
import type { RunRecord } from "../../results/run-record.js";
import type { WhatIfSetup } from "../page-data.js";
import { finalProblem, referenceDesign, tableValuesOf } from "../reported-run.js";

/** As `monte-carlo` takes by default. */
const DEFAULT_SAMPLES = 10_000;
/** A page holds the samples of the outputs whose spread it shows. */
const MOST_SAMPLES = 2 ** 20;

export function whatIfSetup(record: RunRecord): WhatIfSetup {
  const sampled = record.steps.findLast(
    (step) => findingOf(step, "scatter")?.statistics && step.status === "complete",
  );
  const tableValues = [...tableValuesOf(record)].map(([slot, values]): [Slot, number[]] => {
    const isNumber = record.study.problem.quantities[slot].type === "number";
    return [slot, isNumber ? [values[0], values[values.length - 1]] : values];
  });
  const { quantities } = finalProblem(record);
  const isDrawnFit = (slot: Slot): boolean =>
    quantities[slot].section !== record.study.problem.quantities[slot].section;
  return {
    // A constant that is drawn from its fit keeps its own middle.
    start: new Map([...referenceDesign(record)].filter(([slot]) => !isDrawnFit(slot))),
    tableValues: new Map(tableValues),
    sampling: (sampled && findingOf(sampled, "scatter")?.sampling) ?? "random",
    samples: Math.min(sampled?.evaluations ?? DEFAULT_SAMPLES, MOST_SAMPLES),
  };
}
