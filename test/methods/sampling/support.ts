import { expect } from "vitest";
import { run } from "../../support.js";
import { judgeIntervals } from "./known-functions.js";

export async function summaryOf(study, options = {}) {
  return (await run(study, options)).summary;
}

/** One output's rows of one measure, by input. */
export function measured({ sensitivity }, measure, output = "y") {
  const rows = sensitivity.filter((row) => row.measure === measure && row.output === output);
  return Object.fromEntries(rows.map((row) => [row.input, row]));
}

export function expectWarning({ warnings }, pattern) {
  expect(warnings.join("\n")).toMatch(pattern);
}

/** `estimatesOf` picks estimates, each with its `truth`, from a summary. They are judged together over the seeds. */
export async function expectSoundIntervals(study, seedCount, estimatesOf) {
  const runs = [];
  for (let seed = 0; seed < seedCount; seed++) runs.push(estimatesOf(await summaryOf(study, { seed })));
  expect(judgeIntervals(runs.flat()).coverage).toBeGreaterThanOrEqual(0.9);
  for (const index of runs[0].keys())
    expect(judgeIntervals(runs.map((estimates) => estimates[index])).excess).toBeLessThanOrEqual(3);
}

/** Interrupts a run once it has made this many evaluations. */
export function interruptedAfter(count) {
  const controller = new AbortController();
  return {
    signal: controller.signal,
    onProgress: ({ evaluations }) => evaluations >= count && controller.abort(),
  };
}
