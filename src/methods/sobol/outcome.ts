import type { Outcome } from "../../findings/outcome.js";
import type { Sensitivity } from "../../findings/sensitivity/finding.js";
import { sensitivityFindings } from "../../findings/sensitivity/rows.js";
import { coded } from "../../findings/warning.js";
import { pairsOf } from "../../numeric/indexes.js";
import {
  around,
  clampEstimate,
  type Estimate,
  jackknifeHalfWidth,
  UNDEFINED,
} from "../../numeric/statistics/interval.js";
import { varies } from "../../numeric/statistics/moments.js";
import { addInto } from "../../numeric/sums.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { upstreamOf } from "../../problem/queries.js";
import { formatCount, listed } from "../../wording/format.js";
import { doesNotVary, NOTHING_VARIES, namesOf } from "../sampling/analysed.js";
import { sobolIndices } from "./estimators.js";
import type { SobolDesign, SobolTally } from "./tally.js";

/** Rounding alone can move an index this far. */
const ROUNDING = 1e-12;
/** With a greater share of the groups lost to invalid points, the rest say too little about the whole. */
const MOST_LOST_SHARE = 0.1;
/** Indices whose intervals overlap although they are narrower than this are a tie, not a want of samples. */
const TIE_WIDTH = 0.04;

function jackknifedIndices(sumsBySlice: Float64Array[]): Estimate[] {
  const slices = sumsBySlice.filter(([count]) => count > 0);
  const indicesWithout = (leftOut?: Float64Array): Float64Array => {
    const sums = new Float64Array(sumsBySlice[0].length);
    for (const slice of slices) if (slice !== leftOut) addInto(sums, slice);
    return sobolIndices(sums);
  };
  const leftOut = slices.map(indicesWithout);
  return Array.from(indicesWithout(), (value, index) => {
    const halfWidth = jackknifeHalfWidth(leftOut.map((indices) => indices[index]));
    return clampEstimate(around(value, halfWidth + ROUNDING), 0, 1);
  });
}

function lostWarning({ groupCount, completeCount }: SobolTally, isTooMany: boolean): string {
  const lost = `${formatCount(groupCount - completeCount)} of ${formatCount(groupCount)} base samples have an invalid evaluation`;
  return isTooMany
    ? `${lost}, so the Sobol indices are undefined: the rest would give biased ones. Narrow the inputs to where the study is valid, or use monte-carlo.`
    : `${lost} and are left out. The Sobol indices describe the rest, and may be biased against the inputs that make a sample invalid.`;
}

/** Nobody needs telling that an input has no effect on one output where its business is with another. */
function zeroWarning(problem: Problem, outputs: Slot[], rows: Sensitivity[]): string[] {
  const { output } = rows[0];
  const [reaching, reachingAny] = [[output], outputs].map((slots) => upstreamOf(problem, slots));
  const isOfInterest = (slot: Slot): boolean => reaching.includes(slot) || !reachingAny.includes(slot);
  const nearZero = (measure: string): Slot[] =>
    rows.flatMap((row) => (row.measure === measure && row.low <= 0 ? row.inputs.filter(isOfInterest) : []));
  const total = nearZero("total");
  const firstOnly = nearZero("first").filter((slot) => !total.includes(slot));
  const { name } = problem.quantities[output];
  return Object.entries({ total, "first-order": firstOnly })
    .filter(([, slots]) => slots.length > 0)
    .map(
      ([kind, slots]) =>
        `For ${name}, the ${kind} index of ${namesOf(problem, slots)} cannot be told from zero.`,
    );
}

function rankingWarning(problem: Problem, rows: Sensitivity[]): string[] {
  const ranked = rows.filter((row) => row.measure === "total").sort((a, b) => b.value - a.value);
  const inDoubt = pairsOf(ranked)
    .filter((pair) => pair[0].low <= pair[1].high && pair.some(({ low, high }) => high - low > TIE_WIDTH))
    .flat();
  if (inDoubt.length === 0) return [];
  const names = ranked.filter((row) => inDoubt.includes(row)).map((row) => namesOf(problem, row.inputs));
  const { name } = problem.quantities[rows[0].output];
  return [
    `The sample is too small to rank the inputs of ${name}: the intervals of ${listed(names)} overlap. Raise samples.`,
  ];
}

export function sobolOutcome(problem: Problem, design: SobolDesign, tally: SobolTally): Partial<Outcome> {
  const { inputs, outputs, secondOrder } = design;
  const { notes, groupCount, completeCount } = tally;
  if (groupCount === 0) return {};
  const isTooManyLost = groupCount - completeCount > MOST_LOST_SHARE * groupCount;
  const warnings = completeCount < groupCount ? [lostWarning(tally, isTooManyLost)] : [];
  if (outputs.length === 0) warnings.push(NOTHING_VARIES);
  const labels: Pick<Sensitivity, "measure" | "inputs">[] = [
    ...inputs.map((input) => ({ measure: "first" as const, inputs: [input] })),
    ...inputs.map((input) => ({ measure: "total" as const, inputs: [input] })),
    ...(secondOrder ? pairsOf(inputs) : []).map((pair) => ({ measure: "second" as const, inputs: pair })),
  ];

  const sensitivity = outputs.flatMap((output, index) => {
    const { moments, sumsBySlice } = tally.outputs[index];
    const { name } = problem.quantities[output];
    const undefinedBecause = (...reasons: string[]): Sensitivity[] => {
      warnings.push(...reasons);
      return labels.map((label) => ({ output, ...label, ...UNDEFINED }));
    };
    if (isTooManyLost) return undefinedBecause();
    if (moments.infiniteCount > 0) {
      return undefinedBecause(
        `${name} is infinite in ${formatCount(moments.infiniteCount)} evaluations, so it has no variance and no Sobol indices. Analyse its reciprocal, or use monte-carlo's rank correlations.`,
      );
    }
    if (!varies(moments)) return undefinedBecause(doesNotVary(problem, output));
    const rows = jackknifedIndices(sumsBySlice).map((estimate, which) => ({
      output,
      ...labels[which],
      ...estimate,
    }));
    if (Number.isNaN(rows[0].value))
      return undefinedBecause(`The sample is too small to show the variance of ${name}. Raise samples.`);
    warnings.push(...zeroWarning(problem, outputs, rows), ...rankingWarning(problem, rows));
    return rows;
  });
  return { notes, warnings: coded("sensitivity", ...warnings), findings: sensitivityFindings(sensitivity) };
}
