import { SingleBar } from "cli-progress";
import { formatCount } from "../findings/show/wording.js";
import type { Progress } from "../run/execute.js";
import { printError } from "./terminal.js";

/** A run shorter than this shows no bar. */
const QUIET_MS = 1000;
const TICK_MS = 250;
/** Where there is no terminal, lines come this far apart at first, and further in a long run. */
const LOG_INTERVAL_MS = 5000;
const LOG_SHARE_OF_RUN = 0.05;
/** Enough to reach back over the latter half of a step. */
const MOST_MARKS = 256;

function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

interface Mark {
  time: number;
  evaluations: number;
}

/** Turns a run's progress into words. Times are in milliseconds. */
export class ProgressText {
  private step = 0;
  private marks: Mark[] = [];

  /** `modelRuns` are told where they say more than the evaluations do. */
  describe(progress: Progress, modelRuns: number, time: number): string {
    const { step, evaluations, expected, isBudget } = progress;
    if (step !== this.step) this.marks = [];
    this.step = step;
    if (this.marks.at(-1)?.evaluations !== evaluations) this.marks.push({ time, evaluations });
    if (this.marks.length > MOST_MARKS) this.marks = this.marks.filter((_, index) => index % 2 === 0);

    const total = Math.max(expected, evaluations);
    const atMost = isBudget ? "at most " : "";
    const parts = [`${formatCount(evaluations)} of ${atMost}${formatCount(total)}`];
    if (modelRuns > 2 * evaluations + 20) parts.push(`${formatCount(modelRuns)} model runs`);
    const msLeft = (total - evaluations) * this.msEach();
    if (msLeft > 0) parts.push(`${atMost}${formatDuration(msLeft / 1000)} left`);
    return parts.join(", ");
  }

  /** From the latter half of the step, since its first results are slow, or come from a checkpoint. */
  private msEach(): number {
    const last = this.marks[this.marks.length - 1];
    const halfway = (this.marks[0].time + last.time) / 2;
    const from = this.marks.findLast((mark) => mark.time <= halfway) as Mark;
    return (last.time - from.time) / (last.evaluations - from.evaluations);
  }
}

/** A bar with the time left, on standard error. Where that is no terminal, a line now and then. */
export class ProgressDisplay {
  private readonly text = new ProgressText();
  private readonly started = performance.now();
  private readonly timer = setInterval(() => this.tick(), TICK_MS).unref();
  private bar: SingleBar | undefined;
  private latest: Progress | undefined;
  private modelRuns = 0;
  private logged = { line: "", time: -Infinity };

  update(progress: Progress): void {
    if (progress.step !== this.latest?.step) this.modelRuns = 0;
    this.latest = progress;
  }

  countModelRun(): void {
    this.modelRuns++;
  }

  /** Prints a line without tearing the bar. */
  notify(text: string): void {
    this.clearBar();
    printError(text);
  }

  stop(): void {
    clearInterval(this.timer);
    this.clearBar();
  }

  private clearBar(): void {
    this.bar?.stop();
    this.bar = undefined;
  }

  private tick(): void {
    if (!this.latest) return;
    const time = performance.now() - this.started;
    const state = this.text.describe(this.latest, this.modelRuns, time);
    if (time < QUIET_MS) return;
    const { step, stepCount, driver, evaluations, expected } = this.latest;
    const label = stepCount > 1 ? `${step}/${stepCount} ${driver}` : driver;
    if (process.stderr.isTTY) this.draw(label, state, evaluations / Math.max(expected, evaluations, 1));
    else this.log(`${label}: ${state}`, time);
  }

  private draw(label: string, state: string, share: number): void {
    if (this.bar) {
      this.bar.update(share, { label, state });
      return;
    }
    const look = { format: "{label} [{bar}] {percentage} %, {state}", barsize: 20 };
    this.bar = new SingleBar({ ...look, stream: process.stderr, clearOnComplete: true, linewrap: true });
    this.bar.start(1, share, { label, state });
  }

  private log(line: string, time: number): void {
    const isDue = time - this.logged.time >= Math.max(LOG_INTERVAL_MS, LOG_SHARE_OF_RUN * time);
    if (!isDue || line === this.logged.line) return;
    this.logged = { line, time };
    printError(line);
  }
}
