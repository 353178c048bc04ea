import type { DrawPlan } from "../engine/draws.js";
import type { Layout, StoredDesign } from "../findings/charting/design-store.js";
import type { Problem, Slot } from "../problem/problem.js";
import type { Pin } from "./pins.js";

export const PAGE_DATA_ID = "page-data";

export interface WhatIfSetup {
  start: Map<Slot, number>;
  /** Of each input that a table gave: its least and greatest value, or all its words. */
  tableValues: Map<Slot, number[]>;
  /** How the yield is sampled: as in the run, so that the two agree. */
  sampling: DrawPlan["sampling"];
  samples: number;
}

/** What the page's script is given. */
export interface PageData {
  problem: Problem;
  layouts: Layout[];
  designs: StoredDesign[];
  answer?: Pin;
  /** Left out if the page cannot compute this study. */
  whatIf?: WhatIfSetup;
}
