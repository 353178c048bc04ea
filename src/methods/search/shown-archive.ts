import { columnOf, type Rows } from "../../engine/rows.js";
import { fromSi } from "../../numeric/unit-scale.js";
import type { Objective, Problem, Slot } from "../../problem/problem.js";
import { DesignArchive, type RankedDesigns } from "./design-archive.js";

/**
 * An archive that compares objectives as they are shown. In SI, 25 µm + 62 µm can exceed 62 µm + 25 µm in its last
 * bit, and that would keep a design on the front which the table shows to be beaten.
 */
export class ShownArchive {
  private readonly archive: DesignArchive;
  /** For each objective, a slot that no quantity has. */
  private readonly spareSlots: Slot[];

  constructor(private readonly problem: Problem) {
    this.spareSlots = problem.objectives.map((_, index) => problem.quantities.length + index);
    const objectives = problem.objectives.map((objective, index): Objective => {
      const slot = this.spareSlots[index];
      if (objective.goal !== "target") return { ...objective, slot };
      return { ...objective, slot, value: fromSi(objective.value, problem.quantities[objective.slot].unit) };
    });
    this.archive = new DesignArchive({ ...problem, objectives });
  }

  add(rows: Rows): void {
    if (rows.count === 0) return;
    const values = new Map(rows.values);
    for (const [index, { slot }] of this.problem.objectives.entries()) {
      const { unit } = this.problem.quantities[slot];
      values.set(
        this.spareSlots[index],
        columnOf(rows, slot).map((value) => fromSi(value, unit)),
      );
    }
    this.archive.add({ ...rows, values });
  }

  ranked(): RankedDesigns {
    const ranked = this.archive.ranked();
    for (const rows of [ranked.best, ranked.designs, ranked.front]) {
      for (const slot of this.spareSlots) rows?.values.delete(slot);
    }
    return ranked;
  }
}
