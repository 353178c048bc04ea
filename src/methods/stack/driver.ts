import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import { invalidReason } from "../../engine/notes.js";
import { columnOf, type Rows } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import type { Outcome } from "../../findings/outcome.js";
import { sensitivityFindings } from "../../findings/sensitivity/rows.js";
import type { OutputStack, StackFinding } from "../../findings/stack/finding.js";
import { coded } from "../../findings/warning.js";
import { DISTRIBUTIONS } from "../../numeric/probability/distributions.js";
import { isLinearInScatter } from "../../problem/linearity.js";
import type { Constraint, Inequality, Problem, Slot } from "../../problem/problem.js";
import {
  doesScatter,
  hasOwnModels,
  heldAt,
  isStatistic,
  recordedSlots,
  scatters,
  slotsOfKind,
  upstreamOf,
} from "../../problem/queries.js";
import { specLimits, tightest } from "../../problem/requirements/bounds.js";
import { Refusal } from "../../study/mistakes.js";
import { wholeNumber } from "../../study/schema.js";
import { counted, formatCount } from "../../wording/format.js";
import { defineDriver } from "../driver.js";
import { analysedOutputs, NOTHING_VARIES, namesOf } from "../sampling/analysed.js";
import { argumentsIn, inStages, type Member, membersOf, ToleranceBox } from "./box.js";
import { type Stacked, type Survey, stackOf } from "./output-stack.js";
import { processOf } from "./ranges.js";
import { tiesOf } from "./rss.js";
import { alongAxes, distinct, slotsOf, type Target, WorstCases } from "./worst-case.js";

/** For slopes, as a share of each range. A program's output is rounded, and needs the longer step. */
const STEP = { builtIn: 0.01, own: 0.05 };
/** Evaluations that suffice for most full searches, for each input and worst case. */
const FULL_COST = 5000;

/** A model's limit lets some parts fail, so its worst case decides nothing. */
function hasWorstPart(problem: Problem, constraint: Constraint): boolean {
  return doesScatter(problem, constraint) && !constraint.modelLimit;
}

function targetOf(problem: Problem, { lesser, greater }: Inequality): Target {
  const [plus, minus] = [lesser, greater].map((slot) => (scatters(problem, slot) ? slot : undefined));
  return { plus, minus };
}

function worstPartFor(constraint: Constraint, { worstCases, middle }: Survey): Rows {
  const { problem } = worstCases.box.engine;
  const parts = constraint.inequalities.map((each) => worstCases.of(targetOf(problem, each))?.row ?? middle);
  const broken = parts.filter((part) => !marginOf(constraint, part, 0).isMet);
  const marginIn = (part: Rows): number => marginOf(constraint, part, 0).value;
  return (broken.length > 0 ? broken : parts).reduce((worst, part) =>
    marginIn(part) < marginIn(worst) ? part : worst,
  );
}

/** The margin at the search's bounds, where that is less than the worst part's. */
function leastMarginOf({ inequalities }: Constraint, { worstCases, middle }: Survey): number | undefined {
  const { problem } = worstCases.box.engine;
  const margins = inequalities.flatMap((inequality) => {
    const target = targetOf(problem, inequality);
    const { value = -Infinity, row = middle } = worstCases.of(target) ?? {};
    const bound = worstCases.boundOf(target);
    const slack = columnOf(row, inequality.greater)[0] - columnOf(row, inequality.lesser)[0];
    return bound > value ? slack - (bound - value) : [];
  });
  return margins.length > 0 ? Math.min(...margins) : undefined;
}

function rangeWarnings({ engine: { problem }, inputs, plan: { members, design } }: ToleranceBox): string[] {
  const namesWhere = (isMeant: (member: Member) => boolean): string =>
    namesOf(problem, [...new Set(members.filter(isMeant).map(({ axis }) => inputs[axis]))]);
  const isUninspected = (member: Member): boolean => member.distribution === "uninspected-normal";
  const hasTails = (member: Member): boolean =>
    !isUninspected(member) && !DISTRIBUTIONS[member.distribution].isBounded(argumentsIn(design, 0, member));
  const [uninspected, tailed] = [isUninspected, hasTails].map(namesWhere);
  const correlated = namesWhere(({ slot }) => problem.correlation?.slots.includes(slot) ?? false);
  const variables = namesOf(problem, slotsOfKind(problem, "variable"));
  return [
    uninspected &&
      `The stack takes the drawing limits of ${uninspected}. Without inspection, some parts lie beyond them.`,
    tailed &&
      `For want of limits, the stack takes ${tailed} from the quantile 0.135 % to 99.865 %, which is ±3 sd of a normal distribution. Some parts lie beyond that.`,
    correlated &&
      `RSS allows for the correlations of ${correlated}. The worst case combines their limits freely.`,
    variables && `The stack holds ${variables} at the start value, or else at mid-range.`,
  ].filter(Boolean);
}

/** All that a part is recorded with. A statistic is the same for all parts, and costly. */
function partSlots(problem: Problem): Slot[] {
  const constraints = problem.constraints.filter((constraint) => hasWorstPart(problem, constraint));
  const outputs = problem.outputs.filter((slot) => scatters(problem, slot));
  const members = membersOf(problem).map(({ slot }) => slot);
  return [...new Set([...recordedSlots({ ...problem, constraints, outputs, objectives: [] }), ...members])];
}

async function surveyOf(worstCases: WorstCases, middle: Rows): Promise<Survey> {
  const { engine, inputs, plan } = worstCases.box;
  const { members, design } = plan;
  const step = hasOwnModels(engine.problem) ? STEP.own : STEP.builtIn;
  const near = await worstCases.visit(alongAxes(worstCases.box.middle, step));
  const ends = await worstCases.search();
  const processes = inputs.map((_, axis) => {
    const member = members.find((each) => each.axis === axis) as Member;
    return processOf(member.distribution, argumentsIn(design, 0, member));
  });
  return { worstCases, middle, ends, near, step, ties: tiesOf(engine.problem, inputs), processes };
}

function findingFrom(survey: Survey, stacked: Stacked[], outputs: Slot[], fullBudget: number): StackFinding {
  const { box, firstInvalid } = survey.worstCases;
  const { design } = box.plan;
  const { problem } = box.engine;
  const fixedStack = (slot: Slot): OutputStack => {
    const [nominal] = columnOf(design, slot);
    const point = { low: nominal, high: nominal };
    return { slot, nominal, drawing: nominal, worst: point, rss: point };
  };
  const held = new Map(slotsOfKind(problem, "variable").map((slot) => [slot, columnOf(design, slot)[0]]));
  return {
    kind: "stack",
    design,
    outputs: outputs.map(
      (slot) => stacked.find(({ stack }) => stack.slot === slot)?.stack ?? fixedStack(slot),
    ),
    limits: tightest(specLimits(heldAt(problem, held), design.values).flat()),
    worstParts: problem.constraints.flatMap((constraint, index) =>
      hasWorstPart(problem, constraint)
        ? {
            constraint: index,
            row: worstPartFor(constraint, survey),
            leastMargin: leastMarginOf(constraint, survey),
          }
        : [],
    ),
    invalidPart: firstInvalid,
    fullBudget,
  };
}

/** What a stack of this problem searches for, and what that costs. */
interface Agenda {
  outputs: Slot[];
  scattering: Slot[];
  /** Those of the constraints first. */
  targets: Target[];
  /** The points that a budget leaves for `WorstCases`, after the design and the shares of the worst cases. */
  pointsWithin(budget: number): number;
  /** The evaluations for RSS and one corner a target, and those that the full search is likely to stay within. */
  leastBudget: number;
  fullBudget: number;
}

function agendaOf(problem: Problem): Agenda {
  const outputs = analysedOutputs(problem).filter((slot) => problem.quantities[slot].type === "number");
  const scattering = outputs.filter((slot) => scatters(problem, slot));
  const targets = distinct([
    ...problem.constraints
      .filter((constraint) => hasWorstPart(problem, constraint))
      .flatMap(({ inequalities }) => inequalities.map((inequality) => targetOf(problem, inequality))),
    ...scattering.flatMap((slot) => [{ minus: slot }, { plus: slot }]),
  ]);
  const inputCount = slotsOfKind(problem, "uncertain").length;
  const isCurved = (slot: Slot): boolean => !isLinearInScatter(problem, slot);
  // Limits that follow other inputs take an evaluation of their own.
  const perPoint = inStages(problem, membersOf(problem)).length;
  const forShares = 2 * inputCount * scattering.filter(isCurved).length;
  const searches = targets.filter((target) => slotsOf(target).some(isCurved)).length;
  return {
    outputs,
    scattering,
    targets,
    pointsWithin: (budget) => Math.floor((budget - 1) / perPoint) - forShares,
    leastBudget: 1 + perPoint * (1 + 4 * inputCount + targets.length + forShares),
    fullBudget: perPoint * FULL_COST * (2 + inputCount * searches),
  };
}

/** The part with each tolerance at its nominal size. Undefined where a budget leaves no run for it. */
async function drawnPart(
  { engine, plan }: ToleranceBox,
  middle: Rows,
  budget = Infinity,
): Promise<Rows | undefined> {
  const sizes = plan.members.map(({ slot, tolerance }): [Slot, Float64Array] => [
    slot,
    tolerance ? columnOf(plan.design, tolerance.nominal) : columnOf(middle, slot),
  ]);
  const isMiddle = ([slot, [size]]: [Slot, Float64Array]): boolean =>
    Math.abs(size - columnOf(middle, slot)[0]) <= 1e-12 * Math.abs(size);
  if (sizes.every(isMiddle)) return middle;
  if (engine.evaluations >= budget) return undefined;
  // It may lie beyond the limits, so its notes are no news.
  const counting = hasOwnModels(engine.problem) ? engine : engine.aside();
  return counting.evaluateAll({
    count: 1,
    values: new Map([...(plan.held ?? []), ...sizes]),
    wanted: plan.wanted,
  });
}

/** An interruption throws, since half a search is no worst case. */
async function analyse(engine: Engine, budget?: number): Promise<Partial<Outcome>> {
  const { problem } = engine;
  const { outputs, scattering, targets, ...agenda } = agendaOf(problem);
  const members = membersOf(problem);
  const wanted = partSlots(problem);
  const statistics = upstreamOf(problem, wanted).filter((slot) => isStatistic(problem, slot));
  const args = members.flatMap((member) => [...member.args, ...Object.values(member.tolerance ?? {})]);
  const design = await engine.evaluateAll({
    count: 1,
    wanted: [...new Set([...recordedSlots(problem, true), ...args, ...statistics])],
  });

  const held = new Map(statistics.map((slot) => [slot, columnOf(design, slot)]));
  const box = new ToleranceBox(engine, { members, design, held, wanted });
  const worstCases = new WorstCases(box, targets, budget && agenda.pointsWithin(budget));
  const middle = await worstCases.visit([box.middle]);
  const reason = invalidReason(middle.notes, 0) ?? invalidReason(design.notes, 0);
  if (reason !== undefined) return { failure: `The nominal part is invalid: ${reason}.` };

  const survey = await surveyOf(worstCases, middle);
  const stacked: Stacked[] = [];
  for (const slot of scattering) stacked.push(await stackOf(survey, slot));
  const drawn = await drawnPart(box, middle, budget);
  const isDrawnValid = drawn && drawn.notes.codes[0] >= 0;
  for (const { stack } of stacked) stack.drawing = isDrawnValid ? columnOf(drawn, stack.slot)[0] : Number.NaN;
  const warnings = targets.length === 0 ? [NOTHING_VARIES] : [];
  if (worstCases.firstInvalid)
    warnings.unshift(
      "Some parts within the limits are invalid, so the worst case is only that of the valid parts that were found.",
    );
  warnings.push(...rangeWarnings(box));
  // An input is its own stack, and nobody takes its RSS.
  const computed = stacked.filter(({ stack }) => !members.some(({ slot }) => slot === stack.slot));
  const thin = scattering.filter((slot) =>
    [{ minus: slot }, { plus: slot }].some(
      (target) => worstCases.boundOf(target) === Infinity && worstCases.of(target)?.value !== Infinity,
    ),
  );
  const fullBudget = Math.max(agenda.fullBudget, 2 * (budget ?? 0));
  if (thin.length > 0)
    warnings.push(
      `The search was thin, so the worst case of ${namesOf(problem, thin)} may lie further out. For the full search, give stack maxEvaluations: ${fullBudget}.`,
    );
  return {
    warnings: [...coded("stack", ...warnings), ...computed.flatMap((each) => each.warnings)],
    findings: [
      findingFrom(survey, stacked, outputs, fullBudget),
      ...sensitivityFindings(stacked.flatMap(({ shares }) => shares)),
    ],
  };
}

export const stack = defineDriver({
  type: "stack",
  options: z.object({ maxEvaluations: wholeNumber(1).optional() }),
  plan({ maxEvaluations }, { problem }) {
    const inputs = slotsOfKind(problem, "uncertain");
    if (inputs.length === 0) {
      const mend =
        "Add under uncertain, for example, { distribution: tolerance, nominal: 40 mm, class: H7 }.";
      throw new Refusal("stack has no tolerance to add up", mend);
    }
    const { leastBudget } = agendaOf(problem);
    if (maxEvaluations !== undefined && maxEvaluations < leastBudget)
      throw new Refusal(
        `this stack takes at least ${formatCount(leastBudget)} evaluations`,
        `Raise maxEvaluations to ${leastBudget} or more.`,
      );
    const limit = maxEvaluations === undefined ? "" : `, at most ${formatCount(maxEvaluations)} evaluations`;
    return {
      holdsDesign: true,
      drawsParts: true,
      description: `the worst case and RSS of ${counted(inputs.length, "input")}${limit}`,
      run: (engine) => analyse(engine, maxEvaluations),
    };
  },
});
