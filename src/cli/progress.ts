import { SingleBar } from "cli-progress";
import { formatCount } from "../drivers/driver.js";
import type { Progress } from "../run/run-steps.js";

/** A run shorter than this shows no bar. */
const QUIET_MS = 1000;
const LOG_INTERVAL_MS = 5000;

function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A bar with the time left, on standard error. Where that is no terminal, a line every few seconds. */
export class ProgressDisplay {
  private bar: SingleBar | undefined;
  private step = 0;
  /** The rate is taken from here on, since a step's first results are slow, or come from a checkpoint. */
  private origin = { time: 0, evaluations: 0 };
  private readonly started = performance.now();
  private lastUpdate = 0;

  update({ step, stepCount, driver, evaluations, expected }: Progress): void {
    const now = performance.now();
    if (step !== this.step) {
      this.stop();
      this.step = step;
      this.origin = { time: now, evaluations };
    }
    if (
      now - this.started < QUIET_MS ||
      now - this.lastUpdate < 100 ||
      evaluations === this.origin.evaluations
    )
      return;
    this.lastUpdate = now;
    const total = Math.max(expected, evaluations);
    const secondsEach = (now - this.origin.time) / 1000 / (evaluations - this.origin.evaluations);
    const payload = {
      label: stepCount > 1 ? `${step}/${stepCount} ${driver}` : driver,
      counts: `${formatCount(evaluations)} of ${formatCount(total)}`,
      left: formatDuration((total - evaluations) * secondsEach),
    };
    if (this.bar) {
      this.bar.setTotal(total);
      this.bar.update(evaluations, payload);
      return;
    }
    this.bar = new SingleBar({
      format: "{label} [{bar}] {percentage} %, {counts}, {left} left",
      barsize: 20,
      stream: process.stderr,
      clearOnComplete: true,
      linewrap: true,
      noTTYOutput: true,
      notTTYSchedule: LOG_INTERVAL_MS,
    });
    this.bar.start(total, evaluations, payload);
  }

  stop(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
