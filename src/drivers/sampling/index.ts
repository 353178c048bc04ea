import type { Driver } from "../driver.js";
import { local } from "./local.js";
import { monteCarlo } from "./monte-carlo.js";
import { morris } from "./morris.js";
import { sobol } from "./sobol.js";

export const SAMPLING_DRIVERS: readonly Driver[] = [monteCarlo, sobol, morris, local];
