import type { Problem, Slot } from "../problem.js";
import { shiftInputOf } from "./source.js";
import type { TableSource, TableSurface } from "./stored.js";

/** One output of a table, as one call gives it. */
export interface TableOutput {
  slot: Slot;
  /** The constant that moves it by its error. */
  shift: Slot;
  file: string;
  surface: TableSurface;
  source: TableSource;
  /** By axis of the table. */
  inputs: Slot[];
}

export function tableOutputsOf({ calls }: Problem): TableOutput[] {
  return calls.flatMap(({ source, inputs, outputs }) => {
    if (source.kind !== "table") return [];
    const slotOf = (name: string): Slot => inputs.find((input) => input.name === name)?.slot as Slot;
    return outputs.map(({ name, slot }) => ({
      slot,
      shift: slotOf(shiftInputOf(name)),
      source,
      inputs: source.axes.map((axis) => slotOf(axis.name)),
      file: source.file,
      surface: source.surfaces.find((surface) => surface.name === name) as TableSurface,
    }));
  });
}
