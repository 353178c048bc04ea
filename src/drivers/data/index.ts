import type { Driver } from "../driver.js";
import { calibrate } from "./calibrate.js";
import { table } from "./table.js";

export const DATA_DRIVERS: readonly Driver[] = [table, calibrate];
