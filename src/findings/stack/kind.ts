import type { UnitScale } from "../../numeric/unit-scale.js";
import type { FindingKind } from "../kind.js";
import { byName, type Figure, figureOf } from "../show/figures.js";
import { stackEvidence } from "./evidence.js";
import type { OutputStack, Span, StackFinding } from "./finding.js";
import { stackPassages } from "./words.js";

export interface StackSummary {
  /** At mid-tolerance. */
  nominal: Figure;
  /** At the drawing's nominal sizes. */
  drawing: Figure;
  worst: { low: Figure; high: Figure };
  rss: { low: Figure; high: Figure };
}

function showStack(
  { nominal, drawing = Number.NaN, worst, rss }: OutputStack,
  unit: UnitScale,
): StackSummary {
  const show = ({ low, high }: Span): StackSummary["worst"] => ({
    low: figureOf(low, unit),
    high: figureOf(high, unit),
  });
  return {
    nominal: figureOf(nominal, unit),
    drawing: figureOf(drawing, unit),
    worst: show(worst),
    rss: show(rss),
  };
}

export const stackKind: FindingKind<StackFinding, { stack?: Record<string, StackSummary> }> = {
  sections: ({ outputs }, { problem }) => ({ stack: byName(problem, outputs, showStack) }),
  sheetBlocks: ({ stack = {} }, named) => [
    {
      headers: ["Stack", "nominal", "worst low", "worst high", "RSS low", "RSS high", "drawing"],
      rows: Object.entries(stack).map(([name, { nominal, drawing, worst, rss }]) => [
        named(name),
        ...[nominal, worst.low, worst.high, rss.low, rss.high, drawing],
      ]),
    },
  ],
  passages: stackPassages,
  evidence: stackEvidence,
};
