import { SingleBar } from "cli-progress";
import type { Progress } from "../run/execute.js";
import { ProgressText } from "../run/progress-text.js";
import { printError } from "./terminal.js";

/** A run shorter than this shows no bar. */
const QUIET_MS = 1000;
const TICK_MS = 250;
/** Where there is no terminal, lines come this far apart at first, and further in a long run. */
const LOG_INTERVAL_MS = 5000;
const LOG_SHARE_OF_RUN = 0.05;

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
