// What the page and its workers say to each other.

import type { Job } from "../../engine/executor.js";
import type { Suggestion } from "../../methods/choose-steps.js";
import type { Problem, Section } from "../../problem/problem.js";
import type { PageAssets } from "../../report/page/page.js";
import type { Progress } from "../../run/execute.js";
import type { Mistake } from "../../study/mistakes.js";
import type { Answer } from "../state/work.js";
import type { StudyFile } from "../study-file.js";

export interface KnownName {
  name: string;
  unit: string;
  section: Section;
}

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
  names?: KnownName[];
  advice?: Suggestion[];
}

export type RunResult = Pick<Answer, "files" | "warnings" | "isFinished">;

export type Request =
  | { kind: "check"; study: StudyFile }
  | { kind: "run"; study: StudyFile; assets: PageAssets; cores: number }
  | { kind: "stop" }
  /** Makes a worker a helper, which takes a run's jobs from the port. */
  | { kind: "help"; problem: Problem; port: MessagePort };

export type Reply =
  | { kind: "checked"; result: CheckResult }
  | { kind: "progress"; progress: Progress }
  /** Not every browser lets a worker of a page on disk start others, so the page does that. */
  | { kind: "start-helper"; problem: Problem; port: MessagePort }
  | { kind: "drawing" }
  | { kind: "finished"; result: RunResult }
  | { kind: "failed"; message: string };

export interface JobMessage {
  id: number;
  job: Job;
}

export type HelperMessage = "ready" | { id: number; result?: unknown; error?: unknown };

export function reply(message: Reply, transfer: Transferable[] = []): void {
  self.postMessage(message, { transfer });
}
