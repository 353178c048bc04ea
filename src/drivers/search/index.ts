import type { Driver } from "../driver.js";
import { grid } from "./grid.js";
import { nelderMead } from "./nelder-mead.js";

export const SEARCH_DRIVERS: readonly Driver[] = [grid, nelderMead];
