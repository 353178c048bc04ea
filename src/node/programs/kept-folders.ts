import { join } from "node:path";
import { evaluateTask } from "../../engine/evaluate-task.js";
import { invalidReason } from "../../engine/notes.js";
import { columnOf } from "../../engine/rows.js";
import { Workbench } from "../../engine/workbench.js";
import { isFinished } from "../../findings/kind.js";
import { chosenDesign } from "../../findings/outcome.js";
import type { ModelObjects } from "../../problem/model-code.js";
import type { ModelCall, Problem } from "../../problem/problem.js";
import type { RunRecord } from "../../results/run-record.js";
import type { LoadedStudy } from "../../run/load-study.js";
import { loadModelBinder } from "../model-binders.js";
import { usesRowFolder } from "./deck.js";
import { FAILED_FOLDER, type FolderKeeper, folderNameOf, RowFolders } from "./row-folders.js";

const ROOT_FOLDER = "solver-runs";
const BEST_FOLDER = "best";

function deckCalls({ calls }: Problem): ModelCall[] {
  return calls.filter(({ source }) => source.kind === "program" && usesRowFolder(source));
}

/** The row folders within a run's results folder, which must be locked. Undefined for a study without a deck. */
export function foldersOfRun(
  { problem }: LoadedStudy,
  out: string,
  isResumed: boolean,
): RowFolders | undefined {
  if (deckCalls(problem).length === 0) return undefined;
  const keepsRecent = problem.objectives.length > 0;
  const folders = new RowFolders(join(out, ROOT_FOLDER), { keepsRecent, onFailed: () => {} });
  if (!isResumed) folders.clear(FAILED_FOLDER);
  folders.close();
  return folders;
}

function keeperOfBest(folders: RowFolders, hasSeveralDecks: boolean): FolderKeeper {
  return {
    open(row) {
      const folder = folders.recall(row);
      return folder ? { folder, hasRun: true } : folders.open();
    },
    settle(folder, row, fault) {
      const target = join(folders.root, BEST_FOLDER, hasSeveralDecks ? folderNameOf(row.label) : "");
      folders.keep(folder, target, row, fault);
    },
  };
}

/** Runs the best design once more only where its folder is not at hand, as after a resume or a run on a queue. */
async function keepBest(
  folders: RowFolders,
  { steps }: RunRecord,
  objects: ModelObjects,
  abandoned?: AbortSignal,
): Promise<string[]> {
  folders.clear(BEST_FOLDER);
  const step = steps.findLast((each) => chosenDesign(each));
  const best = step && chosenDesign(step);
  if (!best) return [];
  const { problem } = step;
  const decks = deckCalls(problem);
  const options = { abandoned, folders: keeperOfBest(folders, decks.length > 1) };
  const binders = await Promise.all(problem.calls.map((call) => loadModelBinder(call, objects, options)));
  const rows = await evaluateTask.run(new Workbench(problem, binders), {
    count: 1,
    values: new Map(best.inputs.map((slot) => [slot, columnOf(best.row, slot)])),
    wanted: decks.flatMap(({ outputs }) => outputs.map(({ slot }) => slot)),
  });
  const reason = invalidReason(rows.notes, 0);
  return reason === undefined
    ? []
    : [`The best design was run once more for its folder, and there: ${reason}.`];
}

/** Keeps the folder of a finished run's best design, and gives what the user should be told of the kept folders. */
export async function settleFolders(
  folders: RowFolders,
  record: RunRecord,
  objects: ModelObjects,
  abandoned?: AbortSignal,
): Promise<string[]> {
  const warnings = isFinished(record.status)
    ? await keepBest(folders, record, objects, abandoned).catch((error: Error) => [
        `The folder of the best design could not be kept: ${error.message}`,
      ])
    : [];
  const failed = folders.keptIn(FAILED_FOLDER).length;
  if (failed === 0) return warnings;
  const subject =
    failed === 1 ? "The folder of the failed row is" : `The folders of the ${failed} failed rows are`;
  return [...warnings, `${subject} kept in ${join(folders.root, FAILED_FOLDER)}.`];
}
