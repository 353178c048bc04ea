import type { Problem, Slot } from "../study/problem.js";
import type { Layout, StoredDesign } from "./design-store.js";

export const PAGE_DATA_ID = "page-data";

/** What the page's script is given. */
export interface PageData {
  problem: Problem;
  layouts: Layout[];
  designs: StoredDesign[];
  /** Where what-if starts. Left out if the page cannot compute this study. */
  start?: Map<Slot, number>;
}
