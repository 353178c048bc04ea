// What both `tribopt` and `tribopt/core` export. Each name here is a promise to users.
import { CHECKED_MODELS } from "../study/own-models/checked-models.js";

export type { Status } from "../findings/kind.js";
export type { Cell } from "../findings/show/cells.js";
export type { Column } from "../findings/show/columns.js";
export {
  type Caution,
  choice,
  defineModel,
  type Invalid,
  invalid,
  type Model,
  quantity,
} from "../models/define-model.js";
export type { StepSummary, Summary } from "../results/summary-types.js";
export type { Table } from "../results/tables.js";
export { type Mistake, StudyError } from "../study/mistakes.js";
export type { Calculation } from "./evaluate-point.js";
export type { Progress } from "./execute.js";
export type { Result, Study } from "./library.js";

export const {
  bearingFilm,
  bearingLife,
  bushing,
  carriage,
  gearFilm,
  guide,
  journal,
  lineFilm,
  oil,
  pointFilm,
  pressFit,
  rollerScrew,
  rollerScrewLoad,
  threadFriction,
} = CHECKED_MODELS;
