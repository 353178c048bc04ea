import { asDifference, type UnitScale } from "../../numeric/unit-scale.js";
import { isStated, partConstraints, sampledInputs } from "../../problem/queries.js";
import type { FindingKind } from "../kind.js";
import { describingSlots } from "../show/cells.js";
import { quantityColumns, verdictColumns } from "../show/columns.js";
import {
  byName,
  type ConstraintSummary,
  type Figure,
  figureOf,
  type Interval,
  intervalOf,
  unlessEmpty,
  withoutGaps,
} from "../show/figures.js";
import { cellsOf, INTERVAL_HEADERS } from "../show/passage.js";
import { keptRowsWarning } from "../warning.js";
import { capabilityIndices, ppmOf } from "./capability.js";
import { scatterEvidence } from "./evidence.js";
import type { OutputStatistics, ScatterFinding } from "./finding.js";
import { QUANTILE_LEVELS, scatterPassages } from "./words.js";

export interface Statistics {
  mean: Figure;
  sd: Figure;
  min: Figure;
  max: Figure;
  quantiles: Record<string, Figure>;
}

export interface ScatterSections {
  statistics?: Record<string, Statistics>;
  /** The share of the samples that is valid and passes all constraints. */
  yield?: Interval;
  constraints?: ConstraintSummary[];
}

export function showStatistics(statistics: Omit<OutputStatistics, "curve">, unit: UnitScale): Statistics {
  const { mean, sd, min, max, quantiles } = statistics;
  return {
    mean: figureOf(mean, unit),
    sd: figureOf(sd, asDifference(unit)),
    min: figureOf(min, unit),
    max: figureOf(max, unit),
    quantiles: Object.fromEntries(
      quantiles.map((value, index) => [QUANTILE_LEVELS[index], figureOf(value, unit)]),
    ),
  };
}

export const scatterKind: FindingKind<ScatterFinding, ScatterSections> = {
  sections(finding, { problem }) {
    const { statistics, yield: share, passRates = [] } = finding;
    const constraints = passRates.flatMap((rate, index) => {
      const { text, name, unit } = problem.constraints[index];
      const capability = { ppm: intervalOf(ppmOf(rate)), ...capabilityIndices(finding, index) };
      return !isStated(problem.constraints[index])
        ? []
        : withoutGaps({ text, name, unit: unit.text, passRate: intervalOf(rate), ...capability });
    });
    return withoutGaps({
      statistics: statistics && byName(problem, statistics, showStatistics),
      yield: share && intervalOf(share),
      constraints: unlessEmpty(constraints),
    });
  },
  tables: ({ samples }, { problem }) => ({
    samples: [
      ...quantityColumns(problem, samples, describingSlots(problem, sampledInputs(problem))),
      ...verdictColumns({ constraints: partConstraints(problem) }, samples),
    ],
  }),
  sheetBlocks({ statistics = {}, yield: share, constraints = [] }, named) {
    const rows = Object.entries(statistics).map(([name, { mean, sd, min, max, quantiles }]) => [
      named(name),
      ...[mean, sd, min, max],
      ...QUANTILE_LEVELS.map((level) => quantiles[level]),
    ]);
    const levels = QUANTILE_LEVELS.map((level) => `quantile ${level}`);
    return [
      { headers: ["Yield", "value", ...INTERVAL_HEADERS], rows: share ? [["yield", ...cellsOf(share)]] : [] },
      {
        headers: ["Capability", "ppm", ...INTERVAL_HEADERS, "Cp", "Cpk"],
        rows: constraints.flatMap(({ text, ppm, cp, cpk }) =>
          ppm ? [[text, ...cellsOf(ppm), cp, cpk]] : [],
        ),
      },
      { headers: ["Statistics", "mean", "sd", "min", "max", ...levels], rows },
    ];
  },
  passages: scatterPassages,
  evidence: scatterEvidence,
  warnings: ({ samples }, { problem, evaluations }) =>
    samples.count === problem.keep ? keptRowsWarning("samples.csv", "first", samples.count, evaluations) : [],
};
