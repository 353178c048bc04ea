import type { Driver } from "../driver.js";
import { monteCarlo } from "./monte-carlo.js";

export const SAMPLING_DRIVERS: readonly Driver[] = [monteCarlo];
