import type { AnyModel } from "../models/define-model.js";
import type { ModelSource } from "../problem/problem.js";
import type { ProgramSpec } from "./schema.js";
import type { UserTable } from "./tables/user-table.js";

/** How a study reaches what it names. Each method throws a Refusal or a StudyError that says what is missing. */
export interface StudyFiles {
  /** `file` is what messages call it. */
  read(name: string, mostBytes: number): Promise<{ file: string; bytes: Uint8Array }>;
  loadModule(name: string): Promise<LoadedModel>;
  loadProgram(spec: ProgramSpec): Promise<FoundModel>;
}

/** All that a study needs to know of a model, wherever its code is. */
export interface LoadedModel {
  declaration: Omit<AnyModel, "evaluate">;
  source: ModelSource;
}

export interface FoundModel extends LoadedModel {
  warnings?: string[];
  /** Of a table of runs: how it was read. */
  table?: UserTable;
}
