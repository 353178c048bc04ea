import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import type { Proposal } from "../../engine/evaluate-task.js";
import {
  countNotes,
  emptyNoteCounts,
  invalidCount,
  invalidReason,
  type NoteCounts,
} from "../../engine/notes.js";
import { type Columns, columnOf, type Rows } from "../../engine/rows.js";
import type { Outcome } from "../../findings/outcome.js";
import type { Measure, Sensitivity, Swing } from "../../findings/sensitivity/finding.js";
import { coded } from "../../findings/warning.js";
import { slopeThrough } from "../../numeric/calculus/finite-difference.js";
import { varies } from "../../numeric/statistics/moments.js";
import { nominalValue, variablesOf } from "../../problem/domain.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { slotsOfKind, upstreamOf } from "../../problem/queries.js";
import { defineDriver } from "../driver.js";
import {
  correlationsIgnored,
  inputsToVary,
  NOTHING_VARIES,
  namesOf,
  varyingOutputs,
} from "../sampling/analysed.js";
import { hasTails, rangeOf, tailsNote } from "../sampling/input-ranges.js";
import { probeVariable, stepsFrom } from "./points.js";

/** The rows in which one input has left the nominal point. */
interface Excursion {
  input: Slot;
  ends: Rows;
  near?: Rows;
}

/** The variables are spelt out, because the workers do not know where an earlier search has moved their starts. */
function nominalRows(
  problem: Problem,
  count: number,
): Proposal & { values: Columns; probabilities: Columns } {
  const values: Columns = new Map(
    variablesOf(problem).map((variable) => [
      variable.slot,
      new Float64Array(count).fill(nominalValue(variable)),
    ]),
  );
  return { count, values, probabilities: new Map() };
}

/**
 * For an uncertain input: itself, and the others that do not follow it. Each set of given inputs needs an evaluator
 * with columns of its own, so naming them all lets hundreds of inputs share one.
 */
function peersOf(problem: Problem, input: Slot): Slot[] {
  const uncertain = slotsOfKind(problem, "uncertain");
  if (!uncertain.includes(input)) return [];
  return uncertain.filter((slot) => slot === input || !upstreamOf(problem, [slot]).includes(input));
}

/** Evaluates an input at its ends and close to its nominal value. Gives nothing if that is interrupted. */
async function explore(
  engine: Engine,
  input: Slot,
  centre: Rows,
  notes: NoteCounts,
): Promise<Excursion | undefined> {
  const [nominal] = columnOf(centre, input);
  const peers = peersOf(engine.problem, input);
  const evaluate = async (key: "values" | "probabilities", list: number[]): Promise<Rows> => {
    const proposal = nominalRows(engine.problem, list.length);
    for (const slot of peers) {
      const unmoved = key === "values" ? columnOf(centre, slot)[0] : 0.5;
      proposal[key].set(slot, new Float64Array(list.length).fill(unmoved));
    }
    proposal[key].set(input, Float64Array.from(list));
    const rows = await engine.evaluate(proposal);
    countNotes(notes, rows.notes);
    return rows;
  };
  const { definition, type } = engine.problem.quantities[input];
  const probe = definition.kind === "variable" ? probeVariable(definition.domain, type, nominal) : undefined;
  const ends = await (probe
    ? evaluate("values", probe.ends)
    : evaluate("probabilities", rangeOf(engine.problem, input)));
  if (engine.isInterrupted) return undefined;
  const steps = probe?.near ?? stepsFrom(nominal, [...columnOf(ends, input)]);
  const near = steps.length > 0 ? await evaluate("values", steps) : undefined;
  return engine.isInterrupted ? undefined : { input, ends, near };
}

/** NaN in the invalid rows. */
function validValues(rows: Rows, slot: Slot): number[] {
  return Array.from(columnOf(rows, slot), (value, row) => (rows.notes.codes[row] < 0 ? Number.NaN : value));
}

function differs(a: number, b: number): boolean {
  return varies({ min: Math.min(a, b), max: Math.max(a, b) });
}

function elasticityOf(centre: Rows, near: Rows, input: Slot, output: Slot): number {
  const [x, y] = [input, output].map((slot) => columnOf(centre, slot)[0]);
  if (y === 0 || !Number.isFinite(y)) return Number.NaN;
  const neighbours = validValues(near, output).map((value, row) => ({
    run: columnOf(near, input)[row] - x,
    rise: Number.isFinite(value) && !differs(value, y) ? 0 : value - y,
  }));
  return (slopeThrough(neighbours) * x) / y;
}

/** The ends of a list of words are those that give the least and the greatest output. */
function swingOf(problem: Problem, centre: Rows, { input, ends }: Excursion, output: Slot): Swing {
  const values = validValues(ends, output);
  const order = [...values.keys()];
  if (problem.quantities[input].type !== "number") order.sort((a, b) => values[a] - values[b] || 0);
  const invalidRow = values.findIndex(Number.isNaN);
  const [low, last] = [order[0], order[order.length - 1]];
  const high = invalidRow < 0 || invalidRow === low ? last : invalidRow;
  const [inputLow, inputHigh] = [low, high].map((row) => columnOf(ends, input)[row]);
  const nominal = columnOf(centre, output)[0];
  return { output, input, nominal, inputLow, inputHigh, atLow: values[low], atHigh: values[high] };
}

/** The nominal value counts too, so that an output with its peak between the ends does not seem flat. */
function widthOf({ atLow, nominal, atHigh }: Swing): number {
  const [min, max] = [Math.min(atLow, nominal, atHigh), Math.max(atLow, nominal, atHigh)];
  if (Number.isNaN(min)) return Number.NaN;
  return varies({ min, max }) ? max - min : 0;
}

function measuresOf(
  problem: Problem,
  centre: Rows,
  excursions: Excursion[],
  output: Slot,
  warnings: string[],
): Sensitivity[] {
  const exact = (input: Slot, measure: Measure, value: number): Sensitivity => ({
    output,
    inputs: [input],
    measure,
    value,
    low: value,
    high: value,
  });
  const elasticities = excursions.flatMap(({ input, near }) =>
    near ? exact(input, "elasticity", elasticityOf(centre, near, input, output)) : [],
  );
  const swings = excursions.map((each) =>
    exact(each.input, "swing", widthOf(swingOf(problem, centre, each, output))),
  );
  const nominal = columnOf(centre, output)[0];
  const { name } = problem.quantities[output];
  const withoutSlope = elasticities.flatMap((row) => (Number.isNaN(row.value) ? row.inputs : []));
  if (swings.every((row) => row.value === 0) && elasticities.every((row) => !row.value))
    warnings.push(`${name} does not vary when one input at a time leaves the nominal point.`);
  if (withoutSlope.length > 0 && (nominal === 0 || !Number.isFinite(nominal)))
    warnings.push(`${name} is ${nominal} at the nominal point, so its elasticities are undefined.`);
  else if (withoutSlope.length > 0)
    warnings.push(
      `${name} has no finite value close by in ${namesOf(problem, withoutSlope)}, so no elasticity there.`,
    );
  return [...elasticities, ...swings];
}

function invalidEndsWarning(problem: Problem, excursions: Excursion[]): string[] {
  const inputs = excursions.flatMap(({ input, ends }) =>
    ends.notes.codes.some((code) => code < 0) ? input : [],
  );
  if (inputs.length === 0) return [];
  return [
    `An end of the range of ${namesOf(problem, inputs)} is invalid, so the swing over it is undefined.`,
  ];
}

async function analyse(engine: Engine, inputs: Slot[]): Promise<Outcome> {
  const { problem } = engine;
  const notes = emptyNoteCounts();
  engine.expect(1 + 4 * inputs.length, true);
  const centre = await engine.evaluate(nominalRows(problem, 1));
  countNotes(notes, centre.notes);
  if (centre.count === 0) return { notes, warnings: [], findings: [] };
  if (invalidCount(notes) > 0)
    return {
      notes,
      warnings: [],
      findings: [],
      failure: `The nominal point is invalid: ${invalidReason(centre.notes, 0)}.`,
    };

  const excursions: Excursion[] = [];
  for (const input of inputs) {
    const excursion = await explore(engine, input, centre, notes);
    if (!excursion) break;
    excursions.push(excursion);
  }
  const outputs = varyingOutputs(problem);
  if (excursions.length === 0) return { notes, warnings: [], findings: [] };
  if (outputs.length === 0) return { notes, warnings: coded("sensitivity", NOTHING_VARIES), findings: [] };
  const tailed = inputs.find((slot) => hasTails(problem, slot)) ?? inputs[0];
  const warnings = [
    ...correlationsIgnored("local", problem),
    ...tailsNote(problem, inputs, "ends", rangeOf(problem, tailed)),
    ...invalidEndsWarning(problem, excursions),
  ];
  const sensitivity = outputs.flatMap((output) => measuresOf(problem, centre, excursions, output, warnings));
  const swings = outputs.flatMap((output) =>
    excursions.map((each) => swingOf(problem, centre, each, output)),
  );
  return {
    notes,
    warnings: coded("sensitivity", ...warnings),
    findings: [{ kind: "sensitivity", rows: sensitivity, swings }],
  };
}

export const local = defineDriver({
  type: "local",
  options: z.object({}),
  plan(_, { problem, followsSearch }) {
    // After a search with nothing uncertain, the variables themselves move, starting from the best design.
    const holdsDesign = slotsOfKind(problem, "uncertain").length > 0;
    const inputs = inputsToVary("local", { problem, followsSearch: followsSearch && holdsDesign });
    return {
      isSearch: false,
      holdsDesign,
      description: `${inputs.length} ${inputs.length === 1 ? "input" : "inputs"}, one at a time`,
      run: (engine) => analyse(engine, inputs),
    };
  },
});
