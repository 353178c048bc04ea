// A step knows nothing of the tables behind its models. This adds their fits, and their errors, to what it found.

import { samplerFor } from "../engine/draws.js";
import { Engine, type EngineOptions } from "../engine/engine.js";
import { cautionsOf } from "../engine/notes.js";
import { columnOf, type Rows, validRows } from "../engine/rows.js";
import { findingOf, type StepRecord } from "../findings/outcome.js";
import { isSampled, widen } from "../findings/sensitivity/widen.js";
import type { SurrogateFit } from "../findings/surrogate/finding.js";
import { describeError, expectedError, formatError, isPoor } from "../findings/surrogate/words.js";
import { coded, type Warning } from "../findings/warning.js";
import { indexesTo } from "../numeric/indexes.js";
import { normalQuantile } from "../numeric/probability/normal.js";
import { drawColumns } from "../numeric/sampling/unit-sampler.js";
import { UNDEFINED } from "../numeric/statistics/interval.js";
import { meanOf, momentsOf, sdOf } from "../numeric/statistics/moments.js";
import { difference } from "../numeric/sums.js";
import type { Problem, Slot } from "../problem/problem.js";
import { callsProgram, freeInputs, upstreamOf } from "../problem/queries.js";
import { type TableOutput, tableOutputsOf } from "../problem/table-model/outputs.js";
import { ERROR_REACH, outsideTheDataOf, positionOn } from "../problem/table-model/source.js";
import { listed } from "../wording/format.js";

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

/** The rows at the points: as they are, and with each table output in turn moved by its error. */
interface Probes {
  plain: Rows;
  moved: Map<TableOutput, Rows>;
}

/** These evaluations count for nothing. */
async function probe(engine: Engine, tables: TableOutput[], outputs: Slot[]): Promise<Probes> {
  const inputs = freeInputs(engine.problem);
  const sampler = samplerFor(engine.problem, { sampling: "sobol", inputs, purpose: "error of tables" });
  const columns = drawColumns(sampler, inputs.length, PROBES);
  const scores = new Map(inputs.map((slot, dimension) => [slot, columns[dimension].map(normalQuantile)]));
  const wanted = [...new Set([...outputs, ...tables.flatMap((table) => table.inputs)])];
  const probes: Probes = {
    plain: await engine.evaluate({ count: PROBES, scores, wanted }),
    moved: new Map(),
  };
  for (const table of tables) {
    const values = new Map([[table.shift, new Float64Array(PROBES).fill(1)]]);
    probes.moved.set(table, await engine.evaluate({ count: PROBES, scores, wanted, values }));
  }
  return probes;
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

function outsideShare({ file }: TableOutput, rows: Rows): number {
  const isOutside = (row: number): boolean =>
    cautionsOf(rows.notes, row).some((text) => text.includes(outsideTheDataOf(file)));
  return indexesTo(rows.count).filter(isOutside).length / rows.count;
}

/** An output's error over the sampled ranges, as a share of its sd. It is unknown where much of them is outside the data. */
function errorOf(output: Slot, tables: TableOutput[], { plain, moved }: Probes): number | undefined {
  if (tables.some((table) => outsideShare(table, plain) > MOST_OUTSIDE)) return undefined;
  const valid = validRows(plain);
  const errors = tables.map((table) => {
    const shifted = moved.get(table) as Rows;
    const all = difference(columnOf(shifted, output), columnOf(plain, output));
    const isValid = (row: number): boolean => plain.notes.codes[row] >= 0 && shifted.notes.codes[row] >= 0;
    const changes = momentsOf(all.filter((change, row) => isValid(row) && Number.isFinite(change)));
    return Math.hypot(varyingShare(table, valid) * meanOf(changes), sdOf(changes)) / ERROR_REACH;
  });
  const size = Math.hypot(...errors);
  return size === 0 ? 0 : size / sdOf(momentsOf(columnOf(valid, output).filter(Number.isFinite)));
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
  const sensitivities = findingOf(step, "sensitivity")?.rows ?? [];
  const analysed = sensitivities.filter((row) => isSampled(row) && !Number.isNaN(row.value));
  const behind = (slots: Slot[]): TableOutput[] =>
    tables.filter(({ slot }) => upstreamOf(problem, slots).includes(slot));
  const outputs = [...new Set(analysed.map((row) => row.output))].filter((slot) => behind([slot]).length > 0);
  if (outputs.length === 0) return;
  // Probing would run a program, so there the tables' errors over their own ranges must serve.
  const engine = new Engine(problem, access);
  const probes = callsProgram(problem) ? undefined : await probe(engine, behind(outputs), outputs);
  for (const output of outputs) {
    const own = behind([output]);
    const overall = Math.max(...own.map(({ surface }) => expectedError(surface)));
    const share = probes && !engine.isInterrupted ? errorOf(output, own, probes) : overall;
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
  const poor = tableOutputsOf(problem).filter((output) => isPoor(output.surface));
  const texts = poor.map(
    ({ file, surface }) =>
      `The fit of ${surface.name} to ${file} is poor: ${describeError(surface.error)}. Add runs, or look for a jump, noise or a missing input.`,
  );
  return [...new Set(texts)];
}
