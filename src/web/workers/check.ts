import { chooseSteps } from "../../methods/choose-steps.js";
import { DRIVERS } from "../../methods/index.js";
import type { Problem } from "../../problem/problem.js";
import { loadSource } from "../../run/load-study.js";
import { StudyError } from "../../study/mistakes.js";
import { readStudy } from "../../study/read-study.js";
import type { StudyFile } from "../study-file.js";
import { WebHost } from "./host.js";
import type { CheckResult } from "./protocol.js";

function describeProblem(problem: Problem): Pick<CheckResult, "names" | "advice"> {
  const names = problem.quantities
    .filter(({ section }) => section !== "internal")
    .map(({ name, unit, section }) => ({ name, unit: unit.text, section }));
  return { names, advice: chooseSteps(problem) };
}

/** A study whose only fault is its driver still has a problem, for which another can be proposed. */
async function problemApartFromDriver(host: WebHost): Promise<Problem | undefined> {
  try {
    const source = host.source();
    const data = Object.assign({}, source.document.data, { driver: undefined });
    const document = { ...source.document, data };
    return (await readStudy({ ...source, document }, { drivers: DRIVERS, overrides: new Map() })).problem;
  } catch (error) {
    if (error instanceof StudyError) return undefined;
    throw error;
  }
}

export async function checkStudy(study: StudyFile): Promise<CheckResult> {
  const host = new WebHost(study);
  const clean: CheckResult = { mistakes: [], warnings: [], steps: [], needsCommand: false, missing: [] };
  try {
    const { problem, steps, warnings } = await loadSource(host.source(), {});
    const planned = steps.map(({ driver, description }) => `${driver}: ${description}`);
    return { ...clean, warnings, steps: planned, ...describeProblem(problem) };
  } catch (error) {
    if (!(error instanceof StudyError)) throw error;
    const problem = await problemApartFromDriver(host);
    return {
      ...clean,
      mistakes: error.mistakes,
      needsCommand: host.needsCommand,
      missing: [...host.missing],
      ...(problem && describeProblem(problem)),
    };
  }
}
