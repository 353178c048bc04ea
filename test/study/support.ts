import { expect } from "vitest";
import { mistakesIn, rowsOf, run } from "../support.js";

function studyOf(expression, parameters, more) {
  return { parameters, derived: { y: expression }, outputs: ["y"], driver: "grid", ...more };
}

/** An expression's value and unit as the results show them, with the run's warnings. */
export async function shown(expression, parameters = {}, more = {}) {
  const result = await run(studyOf(expression, parameters, more));
  const warnings = result.summary.warnings.filter((text) => !text.includes("is not used"));
  return { value: rowsOf(result, "designs")[0].y, unit: result.summary.units.y ?? "", warnings };
}

export async function valueIn(unit, expression, parameters = {}) {
  return (await shown(expression, parameters, { units: { y: unit } })).value;
}

/** The cause and mend of a study's only mistake, as one text. */
export async function onlyMistake(study, options = {}) {
  const mistakes = await mistakesIn(study, options);
  expect(mistakes).toHaveLength(1);
  return `${mistakes[0].cause} | ${mistakes[0].mend}`;
}

export function refusalOf(expression, parameters = {}) {
  return onlyMistake(studyOf(expression, parameters, {}));
}

export const GUIDE_INPUTS = { force: "1000 N", diameter: "40 mm", radialClearance: "0.05 mm" };

export function guideStudy(parameters = {}, more = {}) {
  return { model: "guide", parameters: { ...GUIDE_INPUTS, ...parameters }, driver: "grid", ...more };
}

/** Six lines; what is added starts on line 7. */
export const GUIDE_TEXT = `model: guide
driver: grid
parameters:
  force: 1000 N
  diameter: 40 mm
  radialClearance: 0.05 mm
`;

export async function levelsOf(variable, parameters = {}) {
  const result = await run({ parameters, variables: { v: variable }, outputs: ["v"], driver: "grid" });
  return rowsOf(result, "designs").map((row) => row.v);
}
