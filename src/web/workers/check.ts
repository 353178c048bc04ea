import { chooseSteps, type Suggestion } from "../../methods/choose-steps.js";
import { DRIVERS } from "../../methods/index.js";
import type { Problem, Section } from "../../problem/problem.js";
import { loadSource } from "../../run/load-study.js";
import { type Mistake, StudyError } from "../../study/mistakes.js";
import { readStudy } from "../../study/read-study.js";
import type { StudyFile } from "../study-file.js";
import { WebHost } from "./host.js";

/** What `tribopt check` would say. */
export interface CheckResult {
  mistakes: Mistake[];
  warnings: string[];
  /** What each step will take. */
  steps: string[];
  /** It names a module or a program. */
  needsCommand: boolean;
  /** The tables that it names and lacks. */
  missing: string[];
  /** These two are left out where the study cannot be read far enough. */
  names?: { name: string; unit: string; section: Section }[];
  advice?: Suggestion[];
}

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
