import * as z from "zod";
import { type Engine, unlessInterrupted } from "../../engine/engine.js";
import { invalidReason } from "../../engine/notes.js";
import { type Columns, columnOf, type Rows, repeated, validIndexes } from "../../engine/rows.js";
import type { Outcome } from "../../findings/outcome.js";
import type { Measure, Sensitivity, Swing } from "../../findings/sensitivity/finding.js";
import { coded } from "../../findings/warning.js";
import { slopeThrough } from "../../numeric/calculus/finite-difference.js";
import { varies } from "../../numeric/statistics/moments.js";
import { nominalValue, variablesOf } from "../../problem/domain.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { slotsOfKind, upstreamOf } from "../../problem/queries.js";
import { counted } from "../../wording/format.js";
import { defineDriver } from "../driver.js";
import {
  correlationsIgnored,
  inputsToVary,
  NOTHING_VARIES,
  namesOf,
  varyingOutputs,
} from "../sampling/analysed.js";
import { rangeOf, tailsNote } from "../sampling/input-ranges.js";
import { probeVariable, stepsFrom } from "./points.js";

/** The rows in which one input has left the nominal point. */
interface Excursion {
  input: Slot;
  ends: Rows;
  near?: Rows;
}

/** The variables are spelt out, because the workers do not know where an earlier search has moved their starts. */
function nominalValues(problem: Problem): Columns {
  return new Map(variablesOf(problem).map((each) => [each.slot, Float64Array.of(nominalValue(each))]));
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

/** Evaluates an input at its ends and close to its nominal value. */
async function explore(engine: Engine, input: Slot, centre: Rows): Promise<Excursion> {
  const [nominal] = columnOf(centre, input);
  const peers = peersOf(engine.problem, input);
  const evaluate = (key: "values" | "probabilities", list: number[]): Promise<Rows> => {
    const count = list.length;
    const values = repeated(nominalValues(engine.problem), count);
    const proposal = { count, values, probabilities: new Map() };
    for (const slot of peers) {
      const unmoved = key === "values" ? columnOf(centre, slot)[0] : 0.5;
      proposal[key].set(slot, new Float64Array(count).fill(unmoved));
    }
    proposal[key].set(input, Float64Array.from(list));
    return engine.evaluateAll(proposal);
  };
  const { definition, type } = engine.problem.quantities[input];
  const probe = definition.kind === "variable" ? probeVariable(definition.domain, type, nominal) : undefined;
  const ends = await (probe
    ? evaluate("values", probe.ends)
    : evaluate("probabilities", rangeOf(engine.problem, input)));
  const steps = probe?.near ?? stepsFrom(nominal, [...columnOf(ends, input)]);
  const near = steps.length > 0 ? await evaluate("values", steps) : undefined;
  return { input, ends, near };
}

/** NaN in the invalid rows. */
function validValues(rows: Rows, slot: Slot): number[] {
  return Array.from(columnOf(rows, slot), (value, row) => (rows.notes.codes[row] < 0 ? Number.NaN : value));
}

function elasticityOf(centre: Rows, near: Rows, input: Slot, output: Slot): number {
  const [x, y] = [input, output].map((slot) => columnOf(centre, slot)[0]);
  if (y === 0 || !Number.isFinite(y)) return Number.NaN;
  const differs = (value: number): boolean => varies({ min: Math.min(value, y), max: Math.max(value, y) });
  const neighbours = validValues(near, output).map((value, row) => ({
    run: columnOf(near, input)[row] - x,
    rise: Number.isFinite(value) && !differs(value) ? 0 : value - y,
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

async function analyse(engine: Engine, inputs: Slot[]): Promise<Partial<Outcome>> {
  const { problem } = engine;
  engine.expect(1 + 4 * inputs.length, true);
  const centre = await engine.evaluateAll({ count: 1, values: nominalValues(problem) });
  const reason = invalidReason(centre.notes, 0);
  if (reason !== undefined) return { failure: `The nominal point is invalid: ${reason}.` };

  const excursions: Excursion[] = [];
  for (const input of inputs) {
    const excursion = await unlessInterrupted(explore(engine, input, centre));
    if (!excursion) break;
    excursions.push(excursion);
  }
  const outputs = varyingOutputs(problem);
  if (excursions.length === 0) return {};
  if (outputs.length === 0) return { warnings: coded("sensitivity", NOTHING_VARIES) };

  const warnings = [
    ...correlationsIgnored("local", problem),
    ...tailsNote(problem, inputs, "ends", (slot) => rangeOf(problem, slot)),
  ];
  const lost = excursions.flatMap(({ input, ends }) => (validIndexes(ends).length < ends.count ? input : []));
  if (lost.length > 0)
    warnings.push(
      `An end of the range of ${namesOf(problem, lost)} is invalid, so the swing over it is undefined.`,
    );
  const sensitivity = outputs.flatMap((output) => measuresOf(problem, centre, excursions, output, warnings));
  const swings = outputs.flatMap((output) =>
    excursions.map((each) => swingOf(problem, centre, each, output)),
  );
  return {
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
      holdsDesign,
      description: `${counted(inputs.length, "input")}, one at a time`,
      run: (engine) => analyse(engine, inputs),
    };
  },
});
