import type { CrashFinder } from "../engine/crashes.js";
import { type Executor, wrapExecutor } from "../engine/executor.js";
import { OTHER_REASONS } from "../engine/notes.js";
import type { StepRecord } from "../findings/outcome.js";
import { coded } from "../findings/warning.js";
import type { RunRecord } from "../results/run-record.js";
import { formatCount } from "../wording/format.js";
import type { LoadedStudy, PlannedStep } from "./load-study.js";

/**
 * The warning for a step in which a user's model crashed. `example` is one of those crashes, in case the step's own
 * notes name none.
 */
function crashWarning({ notes, evaluations }: StepRecord, crashes: CrashFinder, example: string): string {
  const crashesAmong = (counts: Map<string, number>): [string, number][] =>
    [...counts].filter(([text]) => crashes.inText(text) !== undefined).sort((a, b) => b[1] - a[1]);
  const whole = crashesAmong(notes.invalid);
  const inSamples = crashesAmong(notes.cautions);
  const count = whole.reduce((sum, [, times]) => sum + times, 0);
  const isExact = inSamples.length === 0 && !notes.invalid.has(OTHER_REASONS);
  const howMany = count === 0 ? "some" : `${isExact ? "" : "at least "}${formatCount(count)}`;
  const commonest = crashes.inText([...whole, ...inSamples].at(0)?.[0] ?? example) ?? example;
  return (
    `The model crashed in ${howMany} of ${formatCount(evaluations)} evaluations, so the answer may be wrong ` +
    `(${commonest}). Once the cause is gone, --resume tries the crashed rows again.`
  );
}

/** Notes in which steps of a run a user's model crashed. */
export class CrashLog {
  /** By step: the first crash in the alphabet, so that timing has no say. */
  private readonly examples = new Map<number, string>();
  private step = 0;

  constructor(private readonly crashes: CrashFinder) {}

  get isEmpty(): boolean {
    return this.examples.size === 0;
  }

  /** The same study, whose steps tell this log when they begin. */
  follow(study: LoadedStudy): LoadedStudy {
    const steps = study.steps.map(
      (step, index): PlannedStep => ({
        ...step,
        run: (engine, engineAfter) => {
          this.step = index;
          return step.run(engine, engineAfter);
        },
      }),
    );
    return { ...study, steps };
  }

  watch(workers: Executor): Executor {
    return wrapExecutor(workers, {
      run: async (job) => {
        const { step } = this;
        const result = await workers.run(job);
        for (const crash of this.crashes.inResult(result)) {
          const known = this.examples.get(step);
          if (known === undefined || crash < known) this.examples.set(step, crash);
        }
        return result;
      },
    });
  }

  /** A failed step has no answer to warn of, and gives its own reason. */
  addWarnings({ steps }: RunRecord): void {
    for (const [index, step] of steps.entries()) {
      const { invalid, cautions } = step.notes;
      // A step may use a crashed row of an earlier one, which is not run again.
      const example = this.examples.get(index) ?? this.crashes.inResult([invalid, cautions]).at(0);
      if (example !== undefined && step.status !== "failed")
        step.warnings.unshift(...coded("crashed-rows", crashWarning(step, this.crashes, example)));
    }
  }
}
