// Cp, Cpk and parts per million.

import { normalCdf } from "../../numeric/probability/normal.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { doesScatter, isStated, titleOf } from "../../problem/queries.js";
import { tightest } from "../../problem/requirements/bounds.js";
import { formatCount, formatNumber } from "../../wording/format.js";
import type { Passage } from "../show/passage.js";
import type { Capability, ScatterFinding } from "./finding.js";

/** Cpk misleads where the failures that it implies are off by more than this factor. */
const TOLERATED_FACTOR = 2;

/** The parts per million that fail. Rounded, because 1 − 0.9973 is not quite 0.0027. */
export function ppmOf({ value, low, high }: Estimate): Estimate {
  const failing = (passing: number): number => Number(((1 - passing) * 1e6).toFixed(8));
  return { value: failing(value), low: failing(high), high: failing(low) };
}

function cpkOf({ lower, upper, mean, sd }: Capability): number {
  return Math.min(upper - mean, mean - lower) / (3 * sd);
}

/** Of a constraint's worst load case. Cp takes two limits, of which another constraint may give one. */
export function capabilityIndices(
  { capabilities = [] }: ScatterFinding,
  index: number,
): { cp?: number; cpk?: number } {
  const own = capabilities.filter(({ constraint }) => constraint === index);
  if (own.length === 0) return {};
  const cps = own.map(({ slot, lower, upper, sd }) => {
    const [all] = tightest(capabilities.filter((other) => other.slot === slot));
    const width = Number.isFinite(upper - lower) ? upper - lower : all.upper - all.lower;
    return width / (6 * sd);
  });
  const cp = Math.min(...cps);
  return { cp: Number.isFinite(cp) ? cp : undefined, cpk: Math.min(...own.map(cpkOf)) };
}

function normalPpm({ lower, upper, mean, sd }: Capability): number {
  return 1e6 * (normalCdf((lower - mean) / sd) + normalCdf((mean - upper) / sd));
}

function showPpm(ppm: number): string {
  return ppm >= 1000 ? formatCount(Math.round(ppm)) : formatNumber(ppm, 3);
}

/** Such as "220 ppm fail, Cpk 1.15", for one quantity against all its limits. Empty if it has none. */
export function describeCapability(
  { capabilities = [], passRates = [] }: ScatterFinding,
  slot: Slot,
): string {
  const own = capabilities.filter((each) => each.slot === slot);
  if (own.length === 0) return "";
  const cpk = `Cpk ${Math.min(...own.map(cpkOf)).toFixed(2)}`;
  // A constraint's pass rate is over all its load cases, and two constraints may fail the same parts.
  const isAlone =
    own.length === 1 &&
    capabilities.filter(({ constraint }) => constraint === own[0].constraint).length === 1;
  return isAlone ? `${showPpm(ppmOf(passRates[own[0].constraint]).value)} ppm fail, ${cpk}` : cpk;
}

function doubtAbout(problem: Problem, capability: Capability, ppm: Estimate, isAlone: boolean): string[] {
  const { slot, constraint, shape } = capability;
  const implied = normalPpm(capability);
  const isOff = implied > TOLERATED_FACTOR * ppm.high || (isAlone && implied < ppm.low / TOLERATED_FACTOR);
  if (!shape && !isOff) return [];
  const { name, section } = problem.quantities[slot];
  const subject = section === "internal" ? `"${titleOf(problem.constraints[constraint])}"` : name;
  const cause = shape ? `which is ${shape} and not normal` : "whose tails are not normal";
  const figures = isOff
    ? `: it implies ${showPpm(implied)} ppm, and the samples show ${showPpm(ppm.value)}`
    : "";
  return [`Cpk misleads for ${subject}, ${cause}${figures}. Go by the ppm.`];
}

/** `hasInvalid` says whether some samples fail for another reason than their values. */
export function capabilityPassages(
  finding: ScatterFinding,
  problem: Problem,
  hasInvalid: boolean,
): Passage[] {
  const { capabilities = [], passRates = [] } = finding;
  const rows = passRates.flatMap((rate, index) => {
    const constraint = problem.constraints[index];
    if (!isStated(constraint) || !(constraint.perPart || doesScatter(problem, constraint))) return [];
    const { value, low, high } = ppmOf(rate);
    const { cp, cpk } = capabilityIndices(finding, index);
    return [
      [
        constraint.name ?? constraint.text,
        showPpm(value),
        `${showPpm(low)} to ${showPpm(high)}`,
        cp?.toFixed(2) ?? "",
        cpk?.toFixed(2) ?? "",
      ],
    ];
  });
  const doubts = capabilities.flatMap((capability) => {
    const isOnlyCase =
      capabilities.filter(({ constraint }) => constraint === capability.constraint).length === 1;
    return doubtAbout(
      problem,
      capability,
      ppmOf(passRates[capability.constraint]),
      isOnlyCase && !hasInvalid,
    );
  });
  const table = [["", "ppm failing", "95 % interval", "Cp", "Cpk"], ...rows];
  return rows.length > 0 ? [{ heading: "Capability", lines: [...new Set(doubts)], table }] : [];
}
