import { evaluateTask } from "../engine/evaluate-task.js";
import type { AnyTask } from "../engine/task.js";
import { allocate } from "./allocate/driver.js";
import { bayesian } from "./bayesian/driver.js";
import { calibrate } from "./calibrate/driver.js";
import { differentialEvolution } from "./differential-evolution/driver.js";
import type { Driver } from "./driver.js";
import { grid } from "./grid/driver.js";
import { local } from "./local/driver.js";
import { monteCarlo } from "./monte-carlo/driver.js";
import { samplesTask, tallyTask } from "./monte-carlo/tasks.js";
import { morris } from "./morris/driver.js";
import { nelderMead } from "./nelder-mead/driver.js";
import { nsga2 } from "./nsga2/driver.js";
import { polynomialChaos } from "./polynomial-chaos/driver.js";
import { reliability } from "./reliability/driver.js";
import { designsTask } from "./search/designs-task.js";
import { sobol } from "./sobol/driver.js";
import { sobolGroupsTask, sobolSumsTask } from "./sobol/tasks.js";
import { sqp } from "./sqp/driver.js";
import { stack } from "./stack/driver.js";
import { table } from "./table/driver.js";

/** Every method, in the order in which they are offered. */
export const DRIVERS: readonly Driver[] = [
  grid,
  nelderMead,
  sqp,
  bayesian,
  nsga2,
  differentialEvolution,
  monteCarlo,
  reliability,
  stack,
  allocate,
  sobol,
  polynomialChaos,
  morris,
  local,
  table,
  calibrate,
];

/** All that a worker can be asked to do. */
export const TASKS: readonly AnyTask[] = [
  evaluateTask,
  designsTask,
  samplesTask,
  tallyTask,
  sobolGroupsTask,
  sobolSumsTask,
];
