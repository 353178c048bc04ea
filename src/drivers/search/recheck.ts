import type { Engine } from "../../engine/engine.js";
import { invalidReason } from "../../engine/notes.js";
import { columnOf, type Rows } from "../../engine/rows.js";
import { marginOf, violationsOf } from "../../engine/scores.js";
import type { Proposal } from "../../engine/tasks/evaluate.js";
import { standardError, student95 } from "../../numeric/interval.js";
import { SLICES } from "../../numeric/slices.js";
import { fromSi } from "../../numeric/unit-scale.js";
import { LIMITS } from "../../study/limits.js";
import type { Constraint, Problem } from "../../study/problem.js";
import { hasStatistics, marginUnit, slotsOfKind } from "../../study/problem-queries.js";
import { allowedFailures } from "../../study/required-rate.js";
import type { Outcome } from "../outcome.js";
import { formatCount } from "../wording.js";

const MORE_SAMPLES = 16;

/** More samples than the search had. A user's own model may be slow, so there the check adds a tenth at most. */
function freshSampleCount({ innerSamples, calls }: Problem, evaluations: number): number {
  const isFast = calls.every(({ source }) => source.kind === "built-in");
  const factor = isFast ? MORE_SAMPLES : Math.max(1, Math.min(MORE_SAMPLES, Math.floor(evaluations / 10)));
  return Math.min(LIMITS.innerSamples, factor * innerSamples);
}

function showMargin(problem: Problem, constraint: Constraint, row: Rows): string {
  const unit = marginUnit(problem, constraint);
  const margin = fromSi(marginOf(constraint, row, 0).value, unit);
  return `${Number(margin.toPrecision(3))} ${unit.text}`.trim();
}

function failureWarnings(problem: Problem, best: Rows, fresh: Rows, samples: number): string[] {
  const onFresh = `on ${formatCount(samples)} fresh samples`;
  const reason = invalidReason(fresh.notes, 0);
  if (reason !== undefined) return [`The best design is invalid ${onFresh}: ${reason}.`];
  return problem.constraints
    .filter((constraint) => marginOf(constraint, best, 0).isMet && !marginOf(constraint, fresh, 0).isMet)
    .map(
      (constraint) =>
        `The best design fails "${constraint.text}" ${onFresh}: its margin is ${showMargin(problem, constraint, fresh)} ` +
        `there, and ${showMargin(problem, constraint, best)} on the ${formatCount(problem.innerSamples)} of the search. ` +
        "Raise innerSamples, or leave some room in the limit.",
    );
}

/** A probability's error follows from its count, and an extreme that breaks a limit is a proof. */
function needsReplicates(problem: Problem, constraint: Constraint, fresh: Rows): boolean {
  const allowed = allowedFailures(problem, constraint);
  const isKnown = constraint.implicit || allowed?.shareAt !== undefined || allowed?.share === 0;
  return !isKnown && !marginOf(constraint, fresh, 0).isMet;
}

/** The error of each margin, from the disagreement of independent sets that together are as many samples. */
async function marginErrors(
  engine: Engine,
  proposal: Proposal,
  samples: number,
): Promise<number[] | undefined> {
  const replicates: Rows[] = [];
  for (let index = 0; index < SLICES; index++) {
    const inner = { count: Math.max(2, Math.ceil(samples / SLICES)), purpose: `fresh/${index}` };
    replicates.push(await engine.evaluate({ ...proposal, inner }));
  }
  if (engine.isInterrupted) return undefined;
  return engine.problem.constraints.map((constraint) => {
    const margins = replicates.map((row) => marginOf(constraint, row, 0).value);
    return student95(SLICES - 1) * standardError(margins);
  });
}

/**
 * A search favours the design that its own samples flatter, so the statistics of its choice are taken again on
 * others. `engine` is apart from the search's, since this is no new design and does not count as an evaluation.
 */
export async function withRecheck(engine: Engine, outcome: Outcome, evaluations: number): Promise<Outcome> {
  const { problem } = engine;
  const { best } = outcome;
  if (!best || !hasStatistics(problem) || outcome.calibration || best.notes.codes[0] < 0) return outcome;
  const samples = freshSampleCount(problem, evaluations);
  const inputs = outcome.designInputs ?? slotsOfKind(problem, "variable");
  const values = new Map(inputs.map((slot) => [slot, columnOf(best, slot)]));
  const proposal = { count: 1, values, wanted: [...best.values.keys()] };
  const row = await engine.evaluate({ ...proposal, inner: { count: samples, purpose: "fresh" } });
  if (row.count === 0) return outcome;
  const isInDoubt =
    violationsOf(problem, best)[0] === 0 &&
    problem.constraints.some((each) => needsReplicates(problem, each, row));
  const errors = isInDoubt ? await marginErrors(engine, proposal, samples) : undefined;
  const warnings = [...outcome.warnings, ...failureWarnings(problem, best, row, samples)];
  return { ...outcome, recheck: { samples, row, errors }, warnings };
}
