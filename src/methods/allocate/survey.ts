// What the study's requirements make of each input, from their slopes at mid-tolerance.
import type { Engine } from "../../engine/engine.js";
import { valuesOf } from "../../engine/limit-state.js";
import { invalidReason } from "../../engine/notes.js";
import { columnOf, type Rows } from "../../engine/rows.js";
import { DISTRIBUTIONS } from "../../numeric/probability/distributions.js";
import { type FailureMode, failureModes, failureOfInequality } from "../../problem/failure-modes.js";
import type { Problem } from "../../problem/problem.js";
import { doesScatter, partConstraints, slotsOfKind } from "../../problem/queries.js";
import { argumentsIn, type Member, membersOf, ToleranceBox } from "../stack/box.js";
import { processOf, rangeOf } from "../stack/ranges.js";
import { tiesOf } from "../stack/rss.js";
import { alongAxes } from "../stack/worst-case.js";
import { type Band, type Margin, type Process, Requirement } from "./requirement.js";

/** To each side, as a share of an input's range. */
const STEP = 0.05;

export interface Survey {
  /** By the place of each among the uncertain inputs. */
  bands: Band[];
  /** By the index of the constraint. */
  requirements: Map<number, Requirement>;
}

/** By the index of each constraint that a part can fail, and that says how many may. */
export function modesToAllocateFor(problem: Problem): Map<number, FailureMode[]> {
  const inputs = slotsOfKind(problem, "uncertain");
  const entries = partConstraints(problem).flatMap((constraint, index): [number, FailureMode[]][] => {
    const isOnStatistic = problem.constraints[index].perPart !== undefined;
    if (!doesScatter(problem, constraint) || (isOnStatistic && constraint.allowed === undefined)) return [];
    const failures = constraint.inequalities.map((inequality) => failureOfInequality(problem, inequality));
    return [[index, failureModes(problem, failures, inputs).filter(({ isBoundary }) => !isBoundary)]];
  });
  return new Map(entries);
}

function processIn(design: Rows, member: Member, width: number): Process {
  const { distribution, tolerance } = member;
  const args = argumentsIn(design, 0, member);
  const isBounded = DISTRIBUTIONS[distribution].isBounded(args) && distribution !== "measured";
  if (distribution === "uniform")
    return { spread: 1 / Math.sqrt(12), meanShift: 0, isUniform: true, isBounded };
  if (tolerance?.cpk === undefined) {
    const { offset, spread } = processOf(distribution, args);
    return { spread: spread / 6, meanShift: (offset * width) / 2, isUniform: false, isBounded };
  }
  const meanShift = tolerance.meanShift === undefined ? 0 : columnOf(design, tolerance.meanShift)[0];
  return { spread: 1 / (6 * columnOf(design, tolerance.cpk)[0]), meanShift, isUniform: false, isBounded };
}

/** Load cases repeat a margin with less room, and a part that fails in both counts once. */
function tightest(margins: Margin[]): Margin[] {
  const direction = ({ slopes }: Margin): string => slopes.map((slope) => slope.toPrecision(4)).join();
  return [
    ...new Map(margins.toSorted((a, b) => b.value - a.value).map((each) => [direction(each), each])).values(),
  ];
}

/** `design` has the inputs' arguments and tolerances. A text says why there is no survey. */
export async function surveyOf(engine: Engine, design: Rows): Promise<Survey | string> {
  const { problem } = engine;
  const modes = modesToAllocateFor(problem);
  const members = membersOf(problem);
  const wanted = [...new Set([...modes.values()].flat().flatMap(({ reads }) => reads))];
  const box = new ToleranceBox(engine, { members, design, wanted });
  const leading = box.inputs.map((_, axis) => members.find((each) => each.axis === axis) as Member);
  const bands = leading.map((member) => {
    const [low, high] = rangeOf(member.distribution, argumentsIn(design, 0, member));
    return { width: high - low, move: 0 };
  });
  const rows = await box.evaluate([...alongAxes(box.middle, STEP), box.middle]);
  const invalid = rows.notes.codes.findIndex((code) => code < 0);
  if (invalid >= 0) return `A part near mid-tolerance is invalid: ${invalidReason(rows.notes, invalid)}.`;

  const processes = leading.map((member, axis) => processIn(design, member, bands[axis].width));
  const marginOf = ({ margin }: FailureMode): Margin => {
    const values = valuesOf(margin, rows);
    const slopes = bands.map(
      ({ width }, axis) => (values[2 * axis + 1] - values[2 * axis]) / (2 * STEP * width) || 0,
    );
    return { value: values[rows.count - 1], slopes };
  };
  const ties = tiesOf(problem, box.inputs);
  const requirements = [...modes].map(([index, own]): [number, Requirement] => [
    index,
    new Requirement(problem.constraints[index].allowed ?? 0, tightest(own.map(marginOf)), processes, ties),
  ]);
  return { bands, requirements: new Map(requirements) };
}
