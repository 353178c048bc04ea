import type { Engine } from "../../engine/engine.js";
import type { Proposal } from "../../engine/evaluate-task.js";
import { invalidReason } from "../../engine/notes.js";
import { columnOf, type Rows } from "../../engine/rows.js";
import { marginOf, violationsOf } from "../../engine/scores.js";
import { findingOf, type Outcome } from "../../findings/outcome.js";
import { formatMargin } from "../../findings/show/format.js";
import { formatCount } from "../../findings/show/wording.js";
import { coded } from "../../findings/warning.js";
import { SLICES } from "../../numeric/sampling/slices.js";
import { standardError, student95 } from "../../numeric/statistics/interval.js";
import { allowedFailures } from "../../problem/allowed-failures.js";
import { LIMITS } from "../../problem/limits.js";
import type { Constraint, Problem } from "../../problem/problem.js";
import { hasStatistics, isOwnModel, slotsOfKind } from "../../problem/queries.js";
import { rareProbabilitiesIn } from "../../problem/rare-limits.js";
import { recheckTails } from "./recheck-tails.js";

const MORE_SAMPLES = 16;

/** More samples than the search had. A user's own model may be slow, so there the check adds a tenth at most. */
function freshSampleCount({ innerSamples, calls }: Problem, evaluations: number): number {
  const isFast = !calls.some(isOwnModel);
  const factor = isFast ? MORE_SAMPLES : Math.max(1, Math.min(MORE_SAMPLES, Math.floor(evaluations / 10)));
  return Math.min(LIMITS.innerSamples, factor * innerSamples);
}

function failureWarnings(problem: Problem, best: Rows, fresh: Rows, samples: number): string[] {
  const onFresh = `on ${formatCount(samples)} fresh samples`;
  const reason = invalidReason(fresh.notes, 0);
  if (reason !== undefined) return [`The best design is invalid ${onFresh}: ${reason}.`];
  return problem.constraints
    .filter((constraint) => rareProbabilitiesIn(problem, constraint).length === 0)
    .filter((constraint) => marginOf(constraint, best, 0).isMet && !marginOf(constraint, fresh, 0).isMet)
    .map(
      (constraint) =>
        `The best design fails "${constraint.text}" ${onFresh}: its margin is ${formatMargin(problem, constraint, marginOf(constraint, fresh, 0).value)} ` +
        `there, and ${formatMargin(problem, constraint, marginOf(constraint, best, 0).value)} on the ${formatCount(problem.innerSamples)} of the search. ` +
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
export async function addRecheck(engine: Engine, outcome: Outcome, evaluations: number): Promise<void> {
  const { problem } = engine;
  const finding = findingOf(outcome, "design");
  const best = finding?.best;
  if (!best || !hasStatistics(problem) || best.notes.codes[0] < 0) return;
  const samples = freshSampleCount(problem, evaluations);
  const inputs = finding.designInputs ?? slotsOfKind(problem, "variable");
  const values = new Map(inputs.map((slot) => [slot, columnOf(best, slot)]));
  const proposal = { count: 1, values, wanted: [...best.values.keys()] };
  const design = new Map([...values].map(([slot, column]) => [slot, column[0]]));
  const { known, tails, warnings } = await recheckTails(engine, design, evaluations);
  const inner = { count: samples, purpose: "fresh", ...(known.length > 0 && { known }) };
  const row = await engine.evaluate({ ...proposal, inner });
  if (row.count === 0) return;
  const isInDoubt =
    violationsOf(problem, best)[0] === 0 &&
    problem.constraints.some((each) => needsReplicates(problem, each, row));
  const errors = isInDoubt ? await marginErrors(engine, proposal, samples) : undefined;
  outcome.warnings.push(
    ...coded("fails-afresh", ...failureWarnings(problem, best, row, samples)),
    ...warnings,
  );
  finding.recheck = { samples, row, errors, ...(tails.length > 0 && { tails }) };
}
