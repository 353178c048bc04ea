import type { Driver } from "../driver.js";
import { differentialEvolution } from "./differential-evolution.js";
import { grid } from "./grid.js";
import { nelderMead } from "./nelder-mead.js";
import { nsga2 } from "./nsga2.js";

export const SEARCH_DRIVERS: readonly Driver[] = [grid, nelderMead, nsga2, differentialEvolution];
