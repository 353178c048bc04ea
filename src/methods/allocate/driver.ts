import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import { columnOf, type Rows } from "../../engine/rows.js";
import type { AllocatedRow } from "../../findings/allocation/finding.js";
import type { Outcome } from "../../findings/outcome.js";
import { deviationsIn, toleranceAt } from "../../findings/stack/drawn-size.js";
import { coded } from "../../findings/warning.js";
import { snapToDecimal } from "../../numeric/decimal.js";
import { applyOperation } from "../../numeric/operations.js";
import type { Problem, StackRow, Tolerance } from "../../problem/problem.js";
import { slotsOfKind, titleOf } from "../../problem/queries.js";
import type { DrawnInput, Revision } from "../../problem/revision.js";
import { mapTolerance, toleranceArguments } from "../../problem/tolerance.js";
import { Refusal } from "../../study/mistakes.js";
import { counted, listed } from "../../wording/format.js";
import { defineDriver } from "../driver.js";
import { type Member, membersOf } from "../stack/box.js";
import { Allocator, costOf, type DrawnBand } from "./cheapest.js";
import { freeRow } from "./drawing-values.js";
import { chooseBands } from "./rounding.js";
import { modesToAllocateFor, surveyOf } from "./survey.js";

/** Each part once, however many stacks have it. One whose limits differ between load cases stays as it is. */
function openRows(problem: Problem): StackRow[] {
  const rows = (problem.stacks ?? []).flatMap((stack) => stack.rows);
  const isOpen = ({ slot, isFixed }: StackRow): boolean =>
    !isFixed && problem.quantities[slot].definition.kind === "uncertain";
  return [...new Map(rows.filter(isOpen).map((row) => [row.slot, row])).values()];
}

function allocatedRow(
  problem: Problem,
  design: Rows,
  { slot, distribution, tolerance }: Member,
  band?: DrawnBand,
  exact?: DrawnBand,
): AllocatedRow {
  const { nominal, cpk, meanShift } = mapTolerance(
    tolerance as Tolerance,
    (part) => columnOf(design, part)[0],
  );
  const old = deviationsIn(problem, design, tolerance as Tolerance);
  const row = { slot, nominal, old, ...(cpk && { cpk }), ...(meanShift && { meanShift }), distribution };
  if (!band || !exact) return row;
  const middle = (old.upper + old.lower) / 2 + band.move;
  const [upper, lower] = [1, -1].map((side) =>
    snapToDecimal(middle + (side * band.width) / 2, Math.abs(middle) + band.width),
  );
  return {
    ...row,
    chosen: { upper, lower, ...(band.className && { className: band.className }) },
    exactWidth: exact.width,
  };
}

function drawnInputOf({ slot, distribution, nominal, cpk, meanShift, chosen }: AllocatedRow): DrawnInput[] {
  if (!chosen) return [];
  const tolerance = { nominal, ...chosen, cpk, meanShift };
  const operate = (op: Parameters<typeof applyOperation>[0], a: number, b: number): number =>
    applyOperation(op, [a, b]);
  return [
    {
      slot,
      distribution,
      tolerance,
      args: toleranceArguments({ ...tolerance, className: undefined }, { number: Number, operate }),
    },
  ];
}

async function run(
  engine: Engine,
  engineAfter: (revision: Revision) => Promise<Engine>,
): Promise<Partial<Outcome>> {
  const { problem } = engine;
  const inputs = slotsOfKind(problem, "uncertain");
  const members = membersOf(problem);
  const parts = members.flatMap(({ args, tolerance = {} }) => [...args, ...Object.values<number>(tolerance)]);
  const design = await engine.evaluateAll({ count: 1, wanted: [...new Set(parts)] });
  const survey = await surveyOf(engine, design);
  if (typeof survey === "string") return { failure: survey };

  const requirements = [...survey.requirements.values()];
  const free = openRows(problem).flatMap((row) => {
    const input = inputs.indexOf(row.slot);
    const tolerance = toleranceAt(problem, row.slot) as Tolerance;
    if (requirements.every(({ slopes }) => slopes[input] === 0)) return [];
    const [nominal] = columnOf(design, tolerance.nominal);
    return freeRow(
      input,
      row,
      nominal,
      deviationsIn(problem, design, tolerance),
      problem.quantities[row.slot].unit,
    );
  });
  const allocator = new Allocator(requirements);
  const { exact, rounded } = chooseBands(allocator, survey.bands, free) ?? {};

  const inStacks = new Set(problem.stacks?.flatMap(({ rows }) => rows.map(({ slot }) => slot)));
  const rows = members
    .filter(({ slot }) => inStacks.has(slot))
    .map((member) => {
      const isFree = free.some(({ input }) => input === member.axis);
      return allocatedRow(
        problem,
        design,
        member,
        isFree ? rounded?.[member.axis] : undefined,
        exact?.[member.axis],
      );
    });
  const rates = [...survey.requirements].map(([constraint, each]) => ({
    constraint,
    old: each.rate(survey.bands),
    chosen: each.rate(rounded ?? survey.bands),
  }));
  const costs = exact &&
    rounded && { old: costOf(free, survey.bands), exact: costOf(free, exact), chosen: costOf(free, rounded) };
  const hopeless = free.some(({ grades }) => grades) ? [] : allocator.beyondReach(survey.bands, free);
  const titles = [...survey.requirements].flatMap(([index, each]) =>
    hopeless.includes(each) ? `"${titleOf(problem.constraints[index])}"` : [],
  );
  const cause =
    titles.length > 0
      ? `${listed(titles)} would fail even with every free row at its finest`
      : "no ISO grades of the rows' letters will do";
  const mend = "Move a nominal size to centre the stack, free a fixed row, or widen the limits.";
  const revision = { inputs: rows.flatMap(drawnInputOf) };
  const chosen = await (await engineAfter(revision)).evaluateAll({ count: 1 });
  return {
    revision,
    findings: [{ kind: "allocation", rows, rates, ...(costs && { costs }), design: chosen }],
    warnings: rounded ? [] : coded("not-allocated", `The tolerances stay as they are: ${cause}. ${mend}`),
  };
}

export const allocate = defineDriver({
  type: "allocate",
  drawsFit: true,
  options: z.object({}),
  plan(_, { problem }) {
    const { length } = openRows(problem);
    if (length === 0)
      throw new Refusal(
        "allocate has no tolerance to choose",
        "Give the dimensions under stacks, and leave some of them not fixed.",
      );
    if (modesToAllocateFor(problem).size === 0)
      throw new Refusal(
        "allocate has no requirement to meet",
        "Add a constraint such as { require: 0.1 mm <= gap <= 0.5 mm, for: 99.9 % }.",
      );
    return {
      isSearch: true,
      holdsDesign: true,
      description: `the tolerances of ${counted(length, "row")}`,
      run,
    };
  },
});
