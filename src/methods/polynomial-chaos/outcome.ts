import { columnOf, type Rows, sliceRows, validIndexes, validRows } from "../../engine/rows.js";
import type { Outcome } from "../../findings/outcome.js";
import { sensitivityFindings } from "../../findings/sensitivity/rows.js";
import type { SurrogateFit } from "../../findings/surrogate/finding.js";
import { formatError, isPoor } from "../../findings/surrogate/words.js";
import { coded, type Warning } from "../../findings/warning.js";
import { normalCdf } from "../../numeric/probability/normal.js";
import { type Estimate, UNDEFINED } from "../../numeric/statistics/interval.js";
import { meanOf, momentsOf, varies } from "../../numeric/statistics/moments.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { formatCount } from "../../wording/format.js";
import { doesNotVary, NOTHING_VARIES, varyingOutputs } from "../sampling/analysed.js";
import { expand } from "./expansion.js";
import { basisChoices, type InputBasis } from "./input-bases.js";
import { tailScore } from "./tails.js";

export const FEWEST_RUNS = 6;
/** With a greater share of invalid runs, the polynomial would be a guess over too much of the inputs' range. */
const MOST_LOST_SHARE = 1 / 3;

interface Analysis {
  warnings: Warning[];
  fit?: SurrogateFit;
  indices?: Estimate[];
}

/** The runs that were asked for: so many evenly spread ones, and then those at these scores. */
interface ChaosDesign {
  inputs: Slot[];
  evenCount: number;
  tails: number[][];
}

/** The runs that can be used, which end with the `tails`. */
interface UsedRuns {
  runs: Rows;
  tails: number[][];
  choices: InputBasis[][];
  lostShare: number;
  seen: number;
}

function analyse(
  problem: Problem,
  slot: Slot,
  { runs, tails, choices, lostShare, seen }: UsedRuns,
): Analysis {
  const { name } = problem.quantities[slot];
  const actual = columnOf(runs, slot);
  const moments = momentsOf(actual);
  if (moments.infiniteCount > 0 || moments.squares === Infinity) {
    const where =
      moments.infiniteCount > 0 ? ` in ${formatCount(moments.infiniteCount)} runs` : "ly scattered";
    const text = `${name} is infinite${where}, so no polynomial fits it. Analyse its reciprocal, or use monte-carlo's rank correlations.`;
    return { warnings: coded("sensitivity", text) };
  }
  const { min, max } = moments;
  const fitted = { slot, rows: runs.count, actual };
  if (!varies(moments)) {
    const polynomial = { terms: 1, mean: meanOf(moments), sd: 0, min, max, seen };
    const fit = { ...fitted, predicted: actual, error: 0, polynomial };
    return { fit, warnings: coded("sensitivity", doesNotVary(problem, slot)) };
  }
  const expansion = expand(choices, actual, tails, lostShare);
  const { mean, sd, termCount, predicted, error, isContradicted, indices } = expansion;
  const fit = { ...fitted, predicted, error, polynomial: { terms: termCount, mean, sd, min, max, seen } };
  const cause = isContradicted
    ? "the runs in the tails contradict it, and its error"
    : "its cross-validated error";
  const consequence = Number.isNaN(indices[0].value)
    ? "It has no indices"
    : "Its mean, sd and indices are rough";
  const poor = `The polynomial's fit of ${name} is poor: ${cause} is ${formatError(error)} of the output's standard deviation. ${consequence}. Raise samples; for an output with a jump or a kink, use sobol.`;
  return { fit, indices, warnings: isPoor(fit) || termCount === 1 ? coded("poor-fit", poor) : [] };
}

/** What is to be said of the runs that cannot be used, and whether the rest are enough. */
function judgeRuns(count: number, validCount: number): { warnings: string[]; areEnough: boolean } {
  const lost = `${formatCount(count - validCount)} of ${formatCount(count)} evenly spread runs are invalid`;
  if (count - validCount > MOST_LOST_SHARE * count) {
    const text = `${lost}, so no polynomial is fitted and the indices are undefined. Narrow the inputs to where the study is valid, or use monte-carlo.`;
    return { warnings: [text], areEnough: false };
  }
  if (validCount < FEWEST_RUNS)
    return {
      warnings: [`A polynomial needs ${FEWEST_RUNS} valid runs, so the indices are undefined.`],
      areEnough: false,
    };
  const text = `${lost} and are left out. The mean, sd and indices are those of a polynomial that carries on where the study is invalid; the indices' intervals are widened for that.`;
  return { warnings: validCount < count ? [text] : [], areEnough: true };
}

function usedRuns(problem: Problem, { inputs, evenCount, tails }: ChaosDesign, all: Rows): UsedRuns {
  const runs = validRows(all);
  const validTails = [...validIndexes(all)]
    .filter((row) => row >= evenCount)
    .map((row) => tails[row - evenCount]);
  const spread = Math.min(all.count, evenCount);
  // A tail is seen only by a valid run. Short of that, the outermost of the even runs is all that can be claimed.
  const areTailsSeen = tails.length > 0 && validTails.length === tails.length;
  return {
    runs,
    tails: validTails,
    choices: basisChoices(problem, inputs, runs),
    lostShare: 1 - (runs.count - validTails.length) / spread,
    seen: 1 - (areTailsSeen ? 2 * normalCdf(-tailScore(evenCount)) : 2 / spread),
  };
}

export function chaosOutcome(problem: Problem, design: ChaosDesign, all: Rows): Partial<Outcome> {
  const { inputs, evenCount } = design;
  if (all.count === 0) return {};
  const even = sliceRows(all, 0, evenCount);
  const outputs = varyingOutputs(problem);
  const { warnings, areEnough } = judgeRuns(even.count, validIndexes(even).length);
  if (outputs.length === 0) warnings.push(NOTHING_VARIES);
  const used = areEnough ? usedRuns(problem, design, all) : undefined;
  const analyses = outputs.map((slot): Analysis => (used ? analyse(problem, slot, used) : { warnings: [] }));
  const labels = (["first", "total"] as const).flatMap((measure) =>
    inputs.map((input) => ({ measure, inputs: [input] })),
  );
  const sensitivity = outputs.flatMap((output, index) => {
    const { indices = [] } = analyses[index];
    return labels.map((label, which) => ({ output, ...label, ...(indices[which] ?? UNDEFINED) }));
  });
  const fits = analyses.flatMap(({ fit }) => fit ?? []);
  return {
    warnings: [...coded("sensitivity", ...warnings), ...analyses.flatMap((each) => each.warnings)],
    findings: [
      { kind: "scatter", samples: sliceRows(all, 0, problem.keep) },
      ...sensitivityFindings(sensitivity),
      ...(fits.length > 0 ? [{ kind: "surrogate" as const, fits }] : []),
    ],
  };
}
