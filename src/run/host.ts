import type { Executor } from "../engine/executor.js";
import { binderAtHand, inlineExecutor } from "../engine/inline-executor.js";
import { TASKS } from "../methods/index.js";
import { offer, quoted, Refusal, refuseFile } from "../study/mistakes.js";
import type { StudyFiles } from "../study/study-files.js";
import type { LoadedStudy } from "./load-study.js";

/** What a run lets its host know and do. */
export interface RunControls {
  /** Aborted once the run is ending early. */
  halt: AbortSignal;
  /** Ends the run. With a text its last step has failed for that reason; an error is thrown to the caller. */
  abandon(why: string | Error): void;
  /** Must go round the executor on which the user's own models run, so that their crashes are seen. */
  watchModels(executor: Executor): Executor;
}

/** All that tribopt needs from where it runs. node/host.ts has files, threads, programs, a queue and checkpoints. */
export interface Host<Options = unknown> {
  /** Is asked once for each study that is loaded. The names in the study are relative to `folder`. */
  filesIn(folder: string): StudyFiles;
  /** Is asked once for each run, which closes the executor at its end. */
  startExecutor(study: LoadedStudy, controls: RunControls, options: Options): Promise<Executor>;
}

/** Tables by the name that a study gives them: their text, or their bytes as saved. */
export type GivenFiles = Record<string, string | Uint8Array | ArrayBuffer>;

function refuseOutsideNode(what: string): never {
  throw new Refusal(`${what} cannot be run here`, 'Run the study with the command: "tribopt run STUDY".');
}

/** Needs nothing but JavaScript. It computes on the calling thread. */
export function portableHost(files: GivenFiles = {}): Host {
  async function read(name: string, mostBytes: number): ReturnType<StudyFiles["read"]> {
    const plain = (path: string): string => path.replace(/^\.[/\\]/, "");
    const content = Object.entries(files).find(([given]) => plain(given) === plain(name))?.[1];
    const mend = `Give its content under "files". ${offer(name, Object.keys(files)) ?? ""}`.trim();
    if (content === undefined) refuseFile(name, "there is no such file", mend);
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content);
    if (bytes.length <= mostBytes) return { file: name, bytes };
    refuseFile(name, `the file is larger than the limit of ${mostBytes / 1e6} MB`);
  }
  return {
    filesIn: () => ({
      read,
      loadModule: async (name) => refuseOutsideNode(`the module ${quoted(name)}`),
      loadProgram: async () => refuseOutsideNode("a program"),
    }),
    async startExecutor({ problem, objects }, { watchModels }) {
      const binders = problem.calls.map((call) => binderAtHand(call, objects));
      return watchModels(inlineExecutor(problem, binders, TASKS));
    },
  };
}
