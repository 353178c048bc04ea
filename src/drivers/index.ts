import { DATA_DRIVERS } from "./data/index.js";
import type { Driver } from "./driver.js";
import { SAMPLING_DRIVERS } from "./sampling/index.js";
import { SEARCH_DRIVERS } from "./search/index.js";

export const DRIVERS: readonly Driver[] = [...SEARCH_DRIVERS, ...SAMPLING_DRIVERS, ...DATA_DRIVERS];
