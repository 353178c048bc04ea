// The library. Whatever is exported here is a promise to users, so nothing is exported in passing.
export {
  type Caution,
  choice,
  defineModel,
  type Invalid,
  invalid,
  type Model,
  quantity,
} from "./models/define-model.js";
export * from "./models/exports.js";
export type { Status } from "./results/run-record.js";
export type { Cell } from "./results/shown.js";
export type { StepSummary, Summary } from "./results/summary-types.js";
export type { Column, Table } from "./results/tables.js";
export { type Calculation, evaluateModel } from "./run/evaluate-point.js";
export type { Progress } from "./run/execute.js";
export { loadStudy, type Result, runStudy, type Study } from "./run/library.js";
export type { LoadOptions } from "./run/load-study.js";
export type { RunOptions } from "./run/run-study.js";
export { type Mistake, StudyError } from "./study/mistakes.js";
