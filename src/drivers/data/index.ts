import type { Driver } from "../driver.js";

export const DATA_DRIVERS: readonly Driver[] = [];
