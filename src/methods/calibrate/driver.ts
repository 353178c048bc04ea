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
import { fitDraws, revisionOf } from "./fit-draws.js";
import { calibrationOf, fitOutcome } from "./fit-outcome.js";
import { expectedPoints, fitFromStarts, POLISH } from "./fit-starts.js";
import { refit } from "./linear-fit.js";
import { compareIterates, type Errors, type Iterate, likelihoodMisfit } from "./misfit.js";
import { reviewed } from "./review.js";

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

/** To begin with: relative, unless the study says otherwise or the measurements reach 0. */
function chooseResidual(
  stated: Calibration["residual"] | undefined,
  problem: Problem,
  table: StepTable,
): { residual: Calibration["residual"]; warnings: string[] } {
  const outputs = [...table.measured].map(([slot, values]) => ({ ...problem.quantities[slot], values }));
  const withZero = outputs.find(({ values }) => values.includes(0));
  const warnings: string[] = [];
  if (stated !== "absolute") {
    const withSigns = outputs.find(
      ({ values }) => values.some((each) => each < 0) && values.some((each) => each > 0),
    );
    if (!withZero && (stated || !withSigns)) return { residual: "relative", warnings };
    const cause = withZero
      ? `${withZero.name} is measured as 0 in line ${table.lines[withZero.values.indexOf(0)]} of the table`
      : `${withSigns?.name} is measured on both sides of 0`;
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

function soFar(data: FitData, errors: Errors, best: Iterate | undefined): Partial<Outcome> {
  if (!best || best.missing === best.residuals.length) return {};
  const estimates = data.constants.map(({ valueAt }, index) =>
    around(valueAt(best.point[index]), Number.NaN),
  );
  return {
    findings: [{ kind: "calibration", ...calibrationOf(data, errors, best.predictions, estimates) }],
    warnings: coded(
      "interrupted",
      "The fit was interrupted: its values are the best so far, and have no intervals.",
    ),
  };
}

interface FitPlan {
  starts: number;
  residual: Calibration["residual"];
  /** Whether the data may still show the residuals to be absolute. */
  isOpen: boolean;
  warnings: string[];
}

async function run(
  data: FitData,
  { starts, residual, isOpen, warnings }: FitPlan,
): Promise<Partial<Outcome>> {
  const { engine, table, constants } = data;
  engine.expect(expectedPoints(constants.length, starts) * table.lines.length, true);
  const errors: Errors = { residual, spread: 0, outliers: [] };
  let best: Iterate | undefined;
  const remember = (iterate: Iterate): void => {
    if (!best || compareIterates(iterate, best) < 0) best = iterate;
  };
  const fit = async (): Promise<Partial<Outcome>> => {
    const ends = await fitFromStarts(likelihoodMisfit(data, errors), starts, remember);
    const first = await refit(data, errors, ends[0].end.point, data.isCensored ? POLISH : undefined);
    return fitOutcome(data, ends, await reviewed(data, first, isOpen));
  };
  const outcome = (await unlessInterrupted(fit())) ?? soFar(data, errors, best);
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
    // The slopes take two columns of residuals for each constant, and each start leaves two.
    refuseTooLarge(
      rowCount * table.measured.size * (4 * constants.length + 2 * starts),
      "Take fewer starts or rows.",
    );
    const { residual, warnings } = chooseResidual(options.residual, problem, table);
    const isOpen = options.residual === undefined && residual === "relative" && table.measured.size === 1;
    const atStart = fitDraws(
      constants,
      constants.map(({ start }) => start),
      [],
    );
    return {
      isSearch: true,
      fits: constants.map(({ slot }) => slot),
      fitDrawn: revisionOf(problem, atStart),
      description: `${listed(constants.map(({ name }) => name))} from ${counted(rowCount, "row")}`,
      run: (engine) => run(new FitData(engine, table, constants), { starts, residual, isOpen, warnings }),
    };
  },
});
