// What `tribopt` and `tribopt/core` share.

import type { Summary } from "../results/summary-types.js";
import type { Table } from "../results/tables.js";
import type { LoadedStudy, LoadOptions } from "./load-study.js";

/** A study that has passed all checks, ready for `runStudy`. */
export interface Study {
  readonly name: string;
  readonly description?: string;
  readonly warnings: readonly string[];
  readonly steps: readonly { readonly driver: string; readonly description: string }[];
}

export interface Result {
  /** The content of summary.json, with infinities as numbers. */
  summary: Summary;
  /** The content of the CSV files. */
  tables: Table[];
  /** Where `out` was given: the folder written to, the files in it, and what did not go as planned. */
  written?: { folder: string; files: string[]; warnings: string[] };
}

/** Hands out studies as handles. What one is resolved to stays out of the public type, so that it can change. */
export class StudyHandles<Loaded extends LoadedStudy> {
  private readonly loaded = new WeakMap<object, Loaded>();

  handleFor(study: Loaded): Study {
    const { name, description, warnings } = study;
    const steps = study.steps.map((step) => ({ driver: step.driver, description: step.description }));
    const handle: Study = { name, description, warnings, steps };
    this.loaded.set(handle, study);
    return handle;
  }

  /** Undefined if `study` is no handle, and has yet to be loaded. */
  behind(study: string | object, options: LoadOptions): Loaded | undefined {
    const ready = typeof study === "string" ? undefined : this.loaded.get(study);
    if (ready && (options.set !== undefined || options.seed !== undefined))
      throw new TypeError("This study is already loaded: give set and seed to loadStudy");
    return ready;
  }
}
