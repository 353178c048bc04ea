import { formatCount } from "../wording/format.js";
import type { Progress } from "./execute.js";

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
