import { compareNumbers, type Score } from "../score.js";

/** The slack follows the violation of the design at this place in the population. */
const LEADING_SHARE = 0.8;
/** By the end of its time, the slack has fallen to this share of its first value at least. */
const FALL = 1e-6;

/**
 * A violation that still counts as none, which shrinks to 0 as a search goes (Takahama and Sakai, 2006). Without it
 * a population gathers wherever it first meets a thin feasible region, and can hardly move along it.
 */
export class Slack {
  value = Infinity;
  private first: number | undefined;

  /** `progress` runs from 0 to 1, where the slack ends. */
  tighten(scores: Score[], progress: number): void {
    const violations = scores.map(({ violation }) => violation).filter(Number.isFinite);
    if (violations.length === 0) {
      this.value = Math.min(this.value, Number.MAX_VALUE);
      return;
    }
    const leading = violations.sort(compareNumbers)[Math.floor(LEADING_SHARE * violations.length)];
    this.first ??= leading;
    this.value = progress >= 1 ? 0 : Math.min(this.value, leading, this.first * FALL ** progress);
  }
}
