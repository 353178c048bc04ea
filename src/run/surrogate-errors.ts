// A step knows nothing of the tables behind its models. This adds their fits, and their errors, to what it found.

import { samplerFor } from "../engine/draws.js";
import { Engine, type EngineOptions } from "../engine/engine.js";
import { cautionsOf } from "../engine/notes.js";
import { columnOf, type Rows, validIndexes, validRows } from "../engine/rows.js";
import { findingOf, type StepRecord } from "../findings/outcome.js";
import { isSampled, widen } from "../findings/sensitivity/widen.js";
import { listed } from "../findings/show/wording.js";
import {
  describeError,
  expectedError,
  formatError,
  isPoor,
  type SurrogateFit,
} from "../findings/surrogate/finding.js";
import { coded, type Warning } from "../findings/warning.js";
import { indexesTo } from "../numeric/indexes.js";
import { normalQuantile } from "../numeric/probability/normal.js";
import { UNDEFINED } from "../numeric/statistics/interval.js";
import { meanOf, momentsOf, sdOf } from "../numeric/statistics/moments.js";
import { difference, gather } from "../numeric/sums.js";
import type { Problem, Slot } from "../problem/problem.js";
import { freeInputs, heldAt, upstreamOf } from "../problem/queries.js";
import type { TableOutput } from "../problem/table-model/outputs.js";
import { tableOutputsOf } from "../problem/table-model/outputs.js";
import { ERROR_REACH, outsideTheDataOf, positionOn } from "../problem/table-model/source.js";

function fitOf({ slot, file, surface: { actual, predicted, error, unseen } }: TableOutput): SurrogateFit {
  const values = { actual: Float64Array.from(actual), predicted: Float64Array.from(predicted) };
  return { slot, rows: actual.length, error, ...values, table: file, ...(unseen && { unseen }) };
}

/** The tables' errors are tried at this many points of the sampled ranges. */
const PROBES = 256;
/** An output has no shares if its error is more than this share of its sd; behind a poor fit, if that matters at all. */
const MOST_ERROR = { good: 0.2, poor: 0.02 };
/** Nor if more than this share of the points is outside a table's data. */
const MOST_OUTSIDE = 1 / 3;

/** The points, with one table output moved by its error if it is given. These evaluations count for nothing. */
function probe(problem: Problem, access: EngineOptions, wanted: Slot[], moved?: TableOutput): Promise<Rows> {
  const inputs = freeInputs(problem);
  const sampler = samplerFor(problem, { sampling: "sobol", inputs, purpose: "error of tables" });
  const scores = new Map(
    inputs.map((slot, dimension) => {
      const column = new Float64Array(PROBES);
      sampler.fill(dimension, 0, PROBES, column);
      return [slot, column.map(normalQuantile)];
    }),
  );
  const shifts: [Slot, number][] = moved ? [[moved.shift, 1]] : [];
  const held = [...(access.held ?? []), ...shifts];
  const engine = new Engine(heldAt(problem, new Map(shifts)), { ...access, held });
  return engine.evaluate({ count: PROBES, scores, wanted });
}

/**
 * An error changes its sign about once from row to row. So over ranges that are much narrower than the rows' spacing,
 * most of it is an offset, which moves no share. This is the part that is not.
 */
function varyingShare({ source, inputs }: TableOutput, rows: Rows): number {
  const spreads = source.axes.map((axis, index) => {
    const positions = columnOf(rows, inputs[index]).map((value) => positionOn(axis, value));
    return sdOf(momentsOf(positions));
  });
  return Math.min(1, (Math.PI * Math.hypot(...spreads)) / source.spacing);
}

/** The root mean square of the error in `output` that varies, from its change by a shift. */
function varyingError(output: Slot, table: TableOutput, plain: Rows, moved: Rows): number {
  const valid = validIndexes(plain).filter((row) => moved.notes.codes[row] >= 0);
  const [before, after] = [plain, moved].map((rows) => gather(columnOf(rows, output), valid));
  const changes = momentsOf(difference(after, before).filter(Number.isFinite));
  return Math.hypot(varyingShare(table, validRows(plain)) * meanOf(changes), sdOf(changes)) / ERROR_REACH;
}

function outsideShare({ file }: TableOutput, rows: Rows): number {
  const isOutside = (row: number): boolean =>
    cautionsOf(rows.notes, row).some((text) => text.includes(outsideTheDataOf(file)));
  return indexesTo(rows.count).filter(isOutside).length / rows.count;
}

/** Each output's error over the sampled ranges, as a share of its sd. It is unknown where much of them is outside the data. */
async function errorsOf(
  problem: Problem,
  behind: Map<Slot, TableOutput[]>,
  access: EngineOptions,
): Promise<Map<Slot, number>> {
  const errors = new Map<Slot, number>();
  if (problem.calls.some(({ source }) => source.kind === "program")) {
    // Probing would run the program, so the tables' errors over their own ranges must serve.
    for (const [output, tables] of behind) {
      const shares = tables.map(({ surface }) => expectedError(surface));
      errors.set(output, Math.max(...shares));
    }
    return errors;
  }
  const used = [...new Set([...behind.values()].flat())];
  const wanted = [...new Set([...behind.keys(), ...used.flatMap(({ inputs }) => inputs)])];
  const plain = await probe(problem, access, wanted);
  const moved = new Map<TableOutput, Rows>();
  for (const table of used) moved.set(table, await probe(problem, access, wanted, table));
  if (access.signal?.aborted) return errors;
  for (const [output, tables] of behind) {
    if (tables.some((table) => outsideShare(table, plain) > MOST_OUTSIDE)) continue;
    const size = Math.hypot(
      ...tables.map((table) => varyingError(output, table, plain, moved.get(table) as Rows)),
    );
    const sd = sdOf(momentsOf(columnOf(validRows(plain), output).filter(Number.isFinite)));
    errors.set(output, size === 0 ? 0 : size / sd);
  }
  return errors;
}

function noSharesWarning(name: string, tables: TableOutput[], share?: number): Warning[] {
  const files = listed([...new Set(tables.map(({ file }) => file))]);
  const cause =
    share === undefined
      ? `the sampled ranges are not shown to lie within the data of ${files}`
      : `the fit to ${files} is poor over the sampled ranges, where its error is about ${formatError(share)} of the standard deviation`;
  const mend =
    "Add runs that are spread evenly over those ranges, as monte-carlo with sampling: sobol gives them, or analyse the real model";
  return coded("poor-fit", `${name} has no sensitivities: ${cause}. ${mend}.`);
}

/** Widens the intervals of the step's sensitivities by the tables' errors, or withdraws them. */
async function allowForTables(step: StepRecord, tables: TableOutput[], access: EngineOptions): Promise<void> {
  const { problem } = step;
  const finding = findingOf(step, "sensitivity");
  const analysed = finding?.rows.filter((row) => isSampled(row) && !Number.isNaN(row.value)) ?? [];
  const behind = new Map<Slot, TableOutput[]>();
  for (const output of new Set(analysed.map((row) => row.output))) {
    const upstream = upstreamOf(problem, [output]);
    const own = tables.filter(({ slot }) => upstream.includes(slot));
    if (own.length > 0) behind.set(output, own);
  }
  if (!finding || behind.size === 0) return;
  const errors = await errorsOf(problem, behind, access);
  for (const [output, own] of behind) {
    const share = errors.get(output);
    const most = own.some(({ surface }) => isPoor(surface)) ? MOST_ERROR.poor : MOST_ERROR.good;
    const isKnown = share !== undefined && share <= most;
    if (!isKnown) step.warnings.push(...noSharesWarning(problem.quantities[output].name, own, share));
    const rows = analysed.filter((row) => row.output === output);
    if (isKnown) widen(rows, share);
    else for (const row of rows) Object.assign(row, UNDEFINED);
  }
  // What the driver said of figures that are all gone would only mislead.
  if (analysed.every(({ value }) => Number.isNaN(value)))
    step.warnings = step.warnings.filter(({ code }) => code !== "sensitivity");
}

/** Adds the fits of the step's tables, and their errors to its sensitivities. */
export async function addSurrogateErrors(step: StepRecord, access: EngineOptions): Promise<void> {
  const outputs = tableOutputsOf(step.problem);
  if (outputs.length === 0) return;
  const own = findingOf(step, "surrogate");
  const others = step.findings.filter((finding) => finding !== own);
  const fits = [...(own?.fits ?? []), ...outputs.map(fitOf)];
  step.findings = [...others, { kind: "surrogate", fits }];
  await allowForTables(step, outputs, access);
}

/** For a study as it is loaded, so that `check` tells of them too. */
export function poorFitWarnings(problem: Problem): string[] {
  const poor = tableOutputsOf(problem).filter((output) => isPoor(fitOf(output)));
  const texts = poor.map(
    ({ file, surface }) =>
      `The fit of ${surface.name} to ${file} is poor: ${describeError(surface.error)}. Add runs, or look for a jump, noise or a missing input.`,
  );
  return [...new Set(texts)];
}
