import * as z from "zod";
import { unlessInterrupted } from "../../engine/engine.js";
import { rowsPerEvaluation } from "../../engine/task-size.js";
import type { Calibration } from "../../findings/calibration/finding.js";
import type { Outcome } from "../../findings/outcome.js";
import { coded } from "../../findings/warning.js";
import { SOBOL_DIMENSIONS } from "../../numeric/sampling/sobol-sequence.js";
import { around } from "../../numeric/statistics/interval.js";
import { levelCount, variablesOf } from "../../problem/domain.js";
import type { Problem } from "../../problem/problem.js";
import { callsProgram } from "../../problem/queries.js";
import { Refusal } from "../../study/mistakes.js";
import { wholeNumber } from "../../study/schema.js";
import type { StepTable } from "../../study/tables/step-table.js";
import { TABLE_KEYS } from "../../study/tables/table-keys.js";
import { counted, listed } from "../../wording/format.js";
import { defineDriver, refuseTooMany } from "../driver.js";
import { refuseTooLarge } from "../memory.js";
import { type Constant, constantOf } from "./constants.js";
import { FitData } from "./fit-data.js";
import { calibrationOf, fitOutcome } from "./fit-outcome.js";
import { expectedPoints, fitFromStarts } from "./fit-starts.js";
import { compareIterates, type Iterate } from "./misfit.js";

/** The variables that the table does not give. */
function constantsToFit(problem: Problem, table: StepTable): Constant[] {
  const free = variablesOf(problem).filter(
    ({ slot, domain }) => !table.inputs.has(slot) && levelCount(domain) > 1,
  );
  if (free.length === 0) {
    throw new Refusal(
      "calibrate has nothing to fit",
      "List each constant under variables, with its min and max.",
    );
  }
  if (free.length > SOBOL_DIMENSIONS)
    throw new Refusal(`calibrate fits at most ${SOBOL_DIMENSIONS} constants`);
  return free.map((variable) => {
    const { name, domain } = variable;
    if (domain.kind === "continuous") return constantOf(variable, domain.min, domain.max);
    throw new Refusal(
      `calibrate fits only continuous variables, and ${name} is ${domain.kind}`,
      "Give it just min and max, fix it, or give the table a column for it.",
    );
  });
}

/** Relative, unless the study says otherwise or a measurement is 0. */
function chooseResidual(
  stated: Calibration["residual"] | undefined,
  problem: Problem,
  table: StepTable,
): { residual: Calibration["residual"]; warnings: string[] } {
  const outputs = [...table.measured].map(([slot, values]) => ({ ...problem.quantities[slot], values }));
  const withZero = outputs.find(({ values }) => values.includes(0));
  const warnings: string[] = [];
  if (stated !== "absolute") {
    if (!withZero) return { residual: "relative", warnings };
    const cause = `${withZero.name} is measured as 0 in line ${table.lines[withZero.values.indexOf(0)]} of the table`;
    if (stated)
      throw new Refusal(
        `${cause}, so it has no relative residual`,
        'Use "residual: absolute", or remove the row.',
      );
    warnings.push(`The residuals are absolute, because ${cause}.`);
  }
  const units = [...new Set(outputs.map(({ unit }) => unit.text || "pure numbers"))];
  if (units.length > 1) {
    warnings.push(
      `Absolute residuals in ${listed(units)} are added up, so the fit depends on the units shown.`,
    );
  }
  return { residual: "absolute", warnings };
}

/** Fewer where each point is costly. */
function defaultStarts(problem: Problem, table: StepTable): number {
  if (callsProgram(problem)) return 2;
  const rows = table.lines.length * rowsPerEvaluation(problem);
  if (rows > 5000) return 3;
  return rows > 500 ? 8 : 16;
}

function soFar(data: FitData, best: Iterate | undefined): Partial<Outcome> {
  if (!best || best.missing === best.residuals.length) return {};
  const estimates = data.constants.map(({ valueAt }, index) =>
    around(valueAt(best.point[index]), Number.NaN),
  );
  return {
    findings: [{ kind: "calibration", ...calibrationOf(data, best, estimates) }],
    warnings: coded(
      "interrupted",
      "The fit was interrupted: its values are the best so far, and have no intervals.",
    ),
  };
}

async function run(data: FitData, starts: number, warnings: string[]): Promise<Partial<Outcome>> {
  const { engine, table, constants } = data;
  engine.expect(expectedPoints(constants.length, starts) * table.lines.length, true);
  let best: Iterate | undefined;
  const remember = (iterate: Iterate): void => {
    if (!best || compareIterates(iterate, best) < 0) best = iterate;
  };
  const fitting = fitFromStarts(data, starts, remember).then((ends) => fitOutcome(data, ends));
  const outcome = (await unlessInterrupted(fitting)) ?? soFar(data, best);
  // Cautions at the values that were only tried are no news; those at the fitted values are among the warnings.
  engine.notes.cautions.clear();
  return { ...outcome, warnings: [...coded("residuals", ...warnings), ...(outcome.warnings ?? [])] };
}

export const calibrate = defineDriver({
  type: "calibrate",
  options: z.object({
    ...TABLE_KEYS,
    residual: z.enum(["relative", "absolute"]).optional(),
    starts: wholeNumber(1, 1000).optional(),
  }),
  tableUse: "measurements",
  plan(options, setting) {
    const { problem } = setting;
    const table = setting.table as StepTable;
    const constants = constantsToFit(problem, table);
    const starts = options.starts ?? defaultStarts(problem, table);
    const rowCount = table.lines.length;
    refuseTooMany(
      expectedPoints(constants.length, starts) * rowCount * rowsPerEvaluation(problem),
      "Take fewer starts, rows or innerSamples.",
    );
    // The slopes take two columns of residuals for each constant, and each start leaves one.
    refuseTooLarge(
      rowCount * table.measured.size * (4 * constants.length + starts),
      "Take fewer starts or rows.",
    );
    const { residual, warnings } = chooseResidual(options.residual, problem, table);
    return {
      isSearch: true,
      fits: constants.map(({ slot }) => slot),
      description: `${listed(constants.map(({ name }) => name))} from ${counted(rowCount, "row")}`,
      run: (engine) => run(new FitData(engine, table, constants, residual), starts, warnings),
    };
  },
});
