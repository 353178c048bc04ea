import type { Measure, Sensitivity } from "./finding.js";

type Widening = (end: number, side: 1 | -1, share: number, largestEffect: number) => number;

/**
 * An output's sd is up to about half of its largest effect, and 95 % of the effects err by less than four times the
 * output's error: each is the difference of two values, over some two thirds of the range.
 */
const EFFECT_REACH = 2;

/** A correlation is the sine of an angle, and an error turns the output by no more than the arcsine of its share. */
function turned(sine: number, side: number, share: number, least: number): number {
  const angle = Math.asin(Math.max(-1, Math.min(1, sine))) + side * Math.asin(share);
  return Math.sin(Math.max(least, Math.min(Math.PI / 2, angle)));
}

/** A share of the variance is the square of a correlation. */
const ofShare: Widening = (end, side, share) => turned(Math.sqrt(Math.max(0, end)), side, share, 0) ** 2;
const ofEffect: Widening = (end, side, share, largestEffect) =>
  Math.max(0, end + side * EFFECT_REACH * share * largestEffect);

/** The measures that are sampled over the inputs' ranges. */
const WIDENINGS: Partial<Record<Measure, Widening>> = {
  first: ofShare,
  total: ofShare,
  second: ofShare,
  spearman: (end, side, share) => turned(end, side, share, -Math.PI / 2),
  muStar: ofEffect,
  sigma: ofEffect,
};

export function isSampled({ measure }: Sensitivity): boolean {
  return measure in WIDENINGS;
}

/** Makes one output's intervals hold for any output that differs from it by `share` of its sd, as a root mean square. */
export function widen(rows: Sensitivity[], share: number): void {
  const largestEffect = Math.max(0, ...rows.flatMap((row) => (row.measure === "muStar" ? row.value : [])));
  for (const row of rows) {
    const widening = WIDENINGS[row.measure];
    if (!widening) continue;
    row.low = widening(row.low, -1, share, largestEffect);
    row.high = widening(row.high, 1, share, largestEffect);
  }
}
