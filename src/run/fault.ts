// A run in which every row is invalid has found something out: the model refuses the design.

import type { Engine } from "../engine/engine.js";
import { inputsIn } from "../engine/model-call.js";
import { mayBeCrash } from "../engine/notes.js";
import type { Columns } from "../engine/rows.js";
import { columnOf } from "../engine/rows.js";
import type { StepRecord } from "../findings/outcome.js";
import { chosenDesign } from "../findings/outcome.js";
import type { Invalid } from "../models/define-model.js";
import { modelAtHand } from "../problem/model-code.js";
import { hasOwnModels } from "../problem/queries.js";
import { formatCount } from "../wording/format.js";

/** What a built-in model adds to its reason, for the nominal part of a design. */
async function detailOf(engine: Engine, design: Columns, reason: string): Promise<string | undefined> {
  const { problem } = engine;
  const wanted = problem.calls.flatMap(({ inputs }) => inputs.flatMap(({ slot }) => slot ?? []));
  const row = await engine.evaluate({ count: 1, values: design, wanted });
  for (const call of row.count > 0 ? problem.calls : []) {
    const inputs = inputsIn(row, 0, call);
    const result = inputs && modelAtHand(call.source)?.evaluate(inputs as never, () => {});
    if (typeof result?.invalid === "string" && reason.startsWith(result.invalid))
      return (result as Invalid).detail;
  }
  return undefined;
}

/** Undefined where the run itself has failed, as when a user's model crashes. */
export async function faultOf(engine: Engine, step: StepRecord): Promise<string | undefined> {
  const { problem, notes, evaluations, isSearch } = step;
  const [[reason] = []] = [...notes.invalid].sort((a, b) => b[1] - a[1]);
  if (reason === undefined || mayBeCrash(reason) || problem.calls.length === 0) return undefined;
  const chosen = chosenDesign(step);
  const design = new Map(chosen?.inputs.map((slot) => [slot, columnOf(chosen.row, slot)]));
  const detail = hasOwnModels(problem) ? undefined : await detailOf(engine, design, reason);
  const isOne = evaluations === 1 || !isSearch;
  const subject = isOne
    ? "The design cannot work"
    : `None of the ${formatCount(evaluations)} designs can work`;
  const figure = detail ? ` ${isOne ? "The" : "In the first of them, the"} ${detail}.` : "";
  return `${subject}: ${reason.replace(/\.$/, "")}.${figure}`;
}
