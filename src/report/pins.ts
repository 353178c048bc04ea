// Designs that a reader sets aside to compare. A pin is plain data that needs no problem, so pins of several runs can meet.
import { invalidReason } from "../engine/notes.js";
import type { Rows } from "../engine/rows.js";
import { marginEntries, valueEntries } from "../findings/design/entries.js";
import type { Cell } from "../findings/show/cells.js";
import { describingSlots, shownValue } from "../findings/show/cells.js";
import type { Amount, Entry } from "../findings/show/passage.js";
import { type Check, checkLabel } from "../findings/verdict/grade.js";
import { isPlace } from "../problem/load-cases.js";
import type { Problem, Slot } from "../problem/problem.js";

export const PIN_GROUPS = ["Design", "Scatter", "Margins", "Fixed values that differ"] as const;

export interface PinnedValue {
  group: (typeof PIN_GROUPS)[number];
  name: string;
  cell: Cell;
  unit: string;
  /** Of a margin: "met", "violated" and so on. */
  label?: string;
}

/** The title of the pin that is a run's own answer. */
export const ANSWER_TITLE = "Answer";

export interface Pin {
  title: string;
  /** The study that it is from, where pins of several can meet. */
  study?: string;
  /** The run's verdict, or how far the design was checked. */
  note: string;
  values: PinnedValue[];
}

/** The class that the app gives the body of a report in its frame. From there the report sends the app a `FrameMessage`. */
export const IN_APP = "in-app";

export type FrameMessage = { pin: Pin } | { isFileOver: true };

function pinnedValues(group: PinnedValue["group"], entries: Entry[]): PinnedValue[] {
  return entries.map(({ term, value, check }) => {
    const { cell, unit = "" } = value.find((part) => typeof part !== "string") as Amount;
    return { group, name: term, cell, unit, ...(check && { label: checkLabel(check) }) };
  });
}

export function fixedValuesOf(problem: Problem): PinnedValue[] {
  return problem.quantities.flatMap(({ name, section, unit, definition }, slot): PinnedValue[] => {
    if (section === "internal" || definition.kind !== "constant") return [];
    const cell = shownValue(problem, slot, definition.value);
    return [{ group: "Fixed values that differ", name, cell, unit: unit.text }];
  });
}

/** Without a run's `checks`, the row is judged by itself. */
export function designValues(
  problem: Problem,
  row: Rows,
  inputs?: Slot[],
  checks?: (Check | undefined)[],
): PinnedValue[] {
  const slots = describingSlots(problem, inputs).filter(
    (slot) => row.values.has(slot) && !isPlace(problem, slot),
  );
  return [
    ...pinnedValues("Design", valueEntries(problem, row, slots)),
    ...pinnedValues("Margins", marginEntries(problem, row, checks)),
  ];
}

/** A design other than the run's answer, which its later steps have not looked at. */
export function pinOfRow(
  title: string,
  problem: Problem,
  row: Rows,
  inputs?: Slot[],
  checks?: (Check | undefined)[],
): Pin {
  const invalid = invalidReason(row.notes, 0);
  const isScattered = problem.quantities.some(({ definition }) => definition.kind === "uncertain");
  const scope = isScattered && !checks ? "Not checked on fresh samples of its scatter." : "";
  const note = invalid === undefined ? scope : `Invalid: ${invalid}.`;
  return { title, note, values: [...designValues(problem, row, inputs, checks), ...fixedValuesOf(problem)] };
}
