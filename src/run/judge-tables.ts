// A step knows nothing of the tables behind its models. This adds their errors to what it found, and doubts each
// constraint that it calls met where the table cannot show that.

import { Engine, type EngineOptions } from "../engine/engine.js";
import { cautionsOf } from "../engine/notes.js";
import { columnOf, type Rows } from "../engine/rows.js";
import { marginOf } from "../engine/scores.js";
import { chosenDesign, findingOf, type StepRecord } from "../findings/outcome.js";
import { isPoor, type SurrogateFinding } from "../findings/surrogate/finding.js";
import { evidenceOf } from "../findings/verdict/verdict.js";
import type { StepPlan } from "../methods/driver.js";
import { indexesTo } from "../numeric/indexes.js";
import type { Slot } from "../problem/problem.js";
import { hasStatistics, heldAt, sidesOf, upstreamOf } from "../problem/queries.js";
import { outsideTheDataOf } from "../problem/table-model/source.js";
import { fitOf, type TableOutput, tableOutputsOf } from "./surrogate-errors.js";

/** Signs for `count` errors, such that any two of them meet in all four ways: by the bits of their indexes. */
function signPatterns(count: number): number[][] {
  const byBit = indexesTo(Math.ceil(Math.log2(count))).map((bit) =>
    indexesTo(count).map((index) => ((index >> bit) & 1 ? -1 : 1)),
  );
  return [Array(count).fill(1), ...byBit].flatMap((signs) => [signs, signs.map((sign) => -sign)]);
}

/** By constraint: whether the step still finds it met on another engine. A design is evaluated, an analysis repeated. */
async function stillMet(
  step: StepRecord,
  plan: StepPlan,
  engine: Engine,
  offered?: Rows,
): Promise<boolean[]> {
  const { constraints } = step.problem;
  if (!offered) {
    const again = evidenceOf({ ...step, ...(await plan.run(engine)) });
    return constraints.map((_, index) => again.some(({ checks }) => checks[index]?.grade === "met"));
  }
  const inputs = chosenDesign(step)?.inputs ?? [];
  const values = new Map(inputs.map((slot) => [slot, columnOf(offered, slot)]));
  const row = await engine.evaluate({ count: 1, values, wanted: [...offered.values.keys()] });
  const isValid = row.count === 1 && row.notes.codes[0] >= 0;
  return constraints.map((constraint) => isValid && marginOf(constraint, row, 0).isMet);
}

/** Why the tables behind a constraint cannot confirm it, however wide its margin. */
function plainDoubt(step: StepRecord, behind: TableOutput[], offered?: Rows): string | undefined {
  const { problem, notes } = step;
  const poor = behind.find((output) => isPoor(fitOf(output)));
  if (poor) return `it rests on a poor fit of ${poor.surface.name} to ${poor.file}`;
  const cautions = offered ? cautionsOf(offered.notes, 0) : [...notes.cautions.keys()];
  const outside = cautions.find((text) => behind.some(({ file }) => text.includes(outsideTheDataOf(file))));
  if (outside) return offered ? outside : `in some evaluations ${outside}`;
  const hasProgram = problem.calls.some(({ source }) => source.kind === "program");
  if (hasProgram && (!offered || hasStatistics(problem)))
    return `it would take many more runs of the program to allow for the error of the fit to ${behind[0].file}`;
  return undefined;
}

async function doubtsOf(
  step: StepRecord,
  plan: StepPlan,
  access: EngineOptions,
  outputs: TableOutput[],
): Promise<SurrogateFinding["doubts"]> {
  const { problem } = step;
  const evidence = evidenceOf(step);
  const offered = evidence.find((each) => each.offered)?.offered;
  const claims = problem.constraints.flatMap((constraint, index) => {
    const upstream = upstreamOf(problem, sidesOf([constraint]));
    const behind = outputs.filter(({ slot }) => upstream.includes(slot));
    const isMet = evidence.some(({ checks }) => checks[index]?.grade === "met");
    return isMet && behind.length > 0 ? { index, behind, cause: plainDoubt(step, behind, offered) } : [];
  });

  const open = claims.filter(({ cause }) => !cause);
  const moved = [...new Set(open.flatMap(({ behind }) => behind))];
  for (const signs of moved.length > 0 ? signPatterns(moved.length) : []) {
    if (open.every(({ cause }) => cause)) break;
    const shifts = moved.map(({ shift }, index): [Slot, number] => [shift, signs[index]]);
    const held = [...(access.held ?? []), ...shifts];
    const engine = new Engine(heldAt(problem, new Map(shifts)), { ...access, held });
    const met = await stillMet(step, plan, engine, offered);
    for (const claim of open.filter(({ index }) => !met[index])) {
      claim.cause = engine.isInterrupted
        ? "the run was interrupted before the surrogate's error was allowed for"
        : `its margin is within the error of the fit to ${claim.behind[0].file}`;
    }
  }
  return claims.flatMap(({ index, cause }) => {
    const reason = `"${problem.constraints[index].text}" is not confirmed: ${cause}. Check it with the real model.`;
    return cause ? { constraint: index, reason } : [];
  });
}

/** The engines that this makes are apart from the step's, since they try no new design and count for nothing. */
export async function judgeTables(step: StepRecord, plan: StepPlan, access: EngineOptions): Promise<void> {
  const outputs = tableOutputsOf(step.problem);
  if (outputs.length === 0) return;
  const finding = findingOf(step, "surrogate") as SurrogateFinding;
  finding.doubts = await doubtsOf(step, plan, access, outputs);
}
