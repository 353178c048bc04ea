import type * as z from "zod";
import type { Engine } from "../engine/engine.js";
import type { Outcome } from "../findings/outcome.js";
import { LIMITS } from "../problem/limits.js";
import type { Problem, Slot } from "../problem/problem.js";
import type { Revision } from "../problem/revision.js";
import type { TableUse } from "../study/driver-entries.js";
import { Refusal } from "../study/mistakes.js";
import type { StepTable } from "../study/tables/step-table.js";
import { formatNumber } from "../wording/format.js";

/** What a driver can know before anything runs. */
export interface StepSetting {
  problem: Problem;
  /** Whether an earlier step chooses a design. */
  followsSearch: boolean;
  /** The content of its `file`, for a driver with a `tableUse`. */
  table?: StepTable;
}

/**
 * What a step will do. It is planned once, when the study is loaded, and `run` is called once for each run, with an engine
 * for the problem as the earlier steps have left it. A row that cannot be computed comes back as invalid, and throws nothing.
 * After an interruption the engine answers at once with fewer rows, and `run` gives what it has so far, or throws
 * `Interrupted` if that is of no use.
 */
export interface StepPlan {
  /** It chooses a design, at which the later steps run. */
  isSearch?: boolean;
  /** After a search it runs with the variables fixed at the best design. Otherwise they start there. */
  holdsDesign?: boolean;
  /** Its rows are parts of one design, where there is only one, and so they all have the same statistics. */
  drawsParts?: boolean;
  /** The variables that it fits to measurements. They are then facts, which no later search may choose again. */
  fits?: Slot[];
  /** Has the form of the revision by which the later steps will draw those, for them to be planned on. */
  fitDrawn?: Revision;
  /** It draws the constants of an earlier calibration. */
  drawsFit?: boolean;
  /** One line for `check`, such as "441 designs". */
  description: string;
  /**
   * What it leaves out is empty, but for the notes, which are then the engine's.
   * `engineAfter` evaluates the problem as the step's revision will leave it, with the design's statistics held.
   */
  run(engine: Engine, engineAfter: (revision: Revision) => Promise<Engine>): Promise<Partial<Outcome>>;
}

/** A method. It proposes rows to the engine and is told their results; it sees no model, thread or file. */
export interface Driver<Options extends z.ZodObject = z.ZodObject> {
  type: string;
  /** Its keys beside `type`. */
  options: Options;
  /** Set where its `file` is a table. */
  tableUse?: TableUse;
  /** After a calibration it draws the fitted constants from their uncertainty. Any other driver holds them. */
  drawsFit?: boolean;
  /** Throws a Refusal where the method does not suit the study. */
  plan(options: z.infer<Options>, setting: StepSetting): StepPlan;
}

export function defineDriver<Options extends z.ZodObject>(driver: Driver<Options>): Driver {
  return driver as unknown as Driver;
}

export function refuseTooMany(evaluations: number, mend: string): void {
  if (evaluations <= LIMITS.evaluations) return;
  const limit = formatNumber(LIMITS.evaluations);
  const count = Number.isFinite(evaluations) ? formatNumber(evaluations, 3) : "over 1e308";
  throw new Refusal(`this takes ${count} evaluations, and the limit is ${limit}`, mend);
}
