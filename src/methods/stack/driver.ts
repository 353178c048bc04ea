import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import { countNotes, emptyNoteCounts, invalidReason, type NoteCounts } from "../../engine/notes.js";
import { columnOf, type Rows } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import type { Outcome } from "../../findings/outcome.js";
import { sensitivityFindings } from "../../findings/sensitivity/finding.js";
import { counted } from "../../findings/show/wording.js";
import type { OutputStack, StackFinding } from "../../findings/stack/finding.js";
import { doesScatter } from "../../findings/verdict/check.js";
import { coded } from "../../findings/warning.js";
import { DISTRIBUTIONS } from "../../numeric/probability/distributions.js";
import type { Constraint, Inequality, Problem, Slot } from "../../problem/problem.js";
import { hasOwnModels, heldAt, recordedSlots, scatters, slotsOfKind } from "../../problem/queries.js";
import { specLimits, tightest } from "../../problem/spec-limits.js";
import { Refusal } from "../../study/mistakes.js";
import { defineDriver } from "../driver.js";
import { analysedOutputs, NOTHING_VARIES, namesOf } from "../sampling/analysed.js";
import { argumentsIn, Interrupted, type Member, membersOf, ToleranceBox } from "./box.js";
import { type Stacked, type Survey, stackOf } from "./output-stack.js";
import { processOf } from "./ranges.js";
import { tiesOf } from "./rss.js";
import { alongAxes, type Target, WorstCases } from "./worst-case.js";

/** For slopes, as a share of each range. A program's output is rounded, and needs the longer step. */
const STEP = { builtIn: 0.01, own: 0.05 };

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

function rangeWarnings({ engine: { problem }, inputs, members, design }: ToleranceBox): string[] {
  const note = (isMeant: (member: Member) => boolean, text: (names: string) => string): string[] => {
    const slots = new Set(members.filter(isMeant).map(({ axis }) => inputs[axis]));
    return slots.size > 0 ? [text(namesOf(problem, [...slots]))] : [];
  };
  const isUninspected = (member: Member): boolean => member.distribution === "uninspected-normal";
  const hasTails = (member: Member): boolean =>
    !isUninspected(member) && !DISTRIBUTIONS[member.distribution].isBounded(argumentsIn(design, 0, member));
  const variables = slotsOfKind(problem, "variable");
  return [
    ...note(
      isUninspected,
      (names) =>
        `The stack takes the drawing limits of ${names}. Without inspection, some parts lie beyond them.`,
    ),
    ...note(
      hasTails,
      (names) =>
        `For want of limits, the stack takes ${names} from the quantile 0.135 % to 99.865 %, which is ±3 sd of a normal distribution. Some parts lie beyond that.`,
    ),
    ...note(
      ({ slot }) => problem.correlation?.slots.includes(slot) ?? false,
      (names) => `RSS allows for the correlations of ${names}. The worst case combines their limits freely.`,
    ),
    ...(variables.length > 0
      ? [`The stack holds ${namesOf(problem, variables)} at the start value, or else at mid-range.`]
      : []),
  ];
}

/** All that a part is recorded with. A statistic is the same for all parts, and costly. */
function partSlots(problem: Problem): Slot[] {
  const constraints = problem.constraints.filter((constraint) => doesScatter(problem, constraint));
  const outputs = problem.outputs.filter((slot) => scatters(problem, slot));
  const members = membersOf(problem).map(({ slot }) => slot);
  return [...new Set([...recordedSlots({ ...problem, constraints, outputs, objectives: [] }), ...members])];
}

async function surveyOf(worstCases: WorstCases, middle: Rows): Promise<Survey> {
  const { engine, inputs, members, design } = worstCases.box;
  const step = hasOwnModels(engine.problem) ? STEP.own : STEP.builtIn;
  const ends = await worstCases.visit(alongAxes(worstCases.box.middle, 0.5));
  const near = await worstCases.visit(alongAxes(worstCases.box.middle, step));
  await worstCases.search(ends);
  const processes = inputs.map((_, axis) => {
    const member = members.find((each) => each.axis === axis) as Member;
    return processOf(member.distribution, argumentsIn(design, 0, member));
  });
  return { worstCases, middle, ends, near, step, ties: tiesOf(engine.problem, inputs), processes };
}

function findingFrom(survey: Survey, stacked: Stacked[], outputs: Slot[]): StackFinding {
  const { box, firstInvalid } = survey.worstCases;
  const { design } = box;
  const { problem } = box.engine;
  const fixedStack = (slot: Slot): OutputStack => {
    const [nominal] = columnOf(design, slot);
    const point = { low: nominal, high: nominal };
    return { slot, nominal, worst: point, rss: point };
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
      doesScatter(problem, constraint) ? { constraint: index, row: worstPartFor(constraint, survey) } : [],
    ),
    invalidPart: firstInvalid,
  };
}

async function analyse(engine: Engine, notes: NoteCounts): Promise<Outcome> {
  const { problem } = engine;
  const args = membersOf(problem).flatMap((member) => member.args);
  const design = await engine.evaluate({
    count: 1,
    wanted: [...new Set([...recordedSlots(problem, true), ...args])],
  });
  countNotes(notes, design.notes);
  if (design.count === 0) throw new Interrupted();

  const outputs = analysedOutputs(problem).filter((slot) => problem.quantities[slot].type === "number");
  const scattering = outputs.filter((slot) => scatters(problem, slot));
  const inequalities = problem.constraints
    .filter((constraint) => doesScatter(problem, constraint))
    .flatMap((constraint) => constraint.inequalities);
  const box = new ToleranceBox(engine, design, partSlots(problem), notes);
  const worstCases = new WorstCases(box, [
    ...scattering.flatMap((slot) => [{ minus: slot }, { plus: slot }]),
    ...inequalities.map((inequality) => targetOf(problem, inequality)),
  ]);
  const middle = await worstCases.visit([box.middle]);
  const reason = invalidReason(middle.notes, 0) ?? invalidReason(design.notes, 0);
  if (reason !== undefined)
    return { notes, warnings: [], findings: [], failure: `The nominal part is invalid: ${reason}.` };

  const survey = await surveyOf(worstCases, middle);
  const stacked: Stacked[] = [];
  for (const slot of scattering) stacked.push(await stackOf(survey, slot));
  const ofInvalid =
    "Some parts within the limits are invalid, so the worst case is only that of the valid parts that were found.";
  const unvarying = scattering.length + inequalities.length === 0 ? [NOTHING_VARIES] : [];
  // An input is its own stack, and nobody takes its RSS.
  const computed = stacked.filter(({ stack }) => !box.members.some(({ slot }) => slot === stack.slot));
  return {
    notes,
    warnings: [
      ...coded("stack", ...(worstCases.firstInvalid ? [ofInvalid] : []), ...unvarying, ...rangeWarnings(box)),
      ...computed.flatMap(({ warnings }) => warnings),
    ],
    findings: [
      findingFrom(survey, stacked, outputs),
      ...sensitivityFindings(stacked.flatMap(({ shares }) => shares)),
    ],
  };
}

export const stack = defineDriver({
  type: "stack",
  options: z.object({}),
  plan(_, { problem }) {
    const inputs = slotsOfKind(problem, "uncertain");
    if (inputs.length === 0) {
      const mend =
        "Add under uncertain, for example, { distribution: tolerance, nominal: 40 mm, class: H7 }.";
      throw new Refusal("stack has no tolerance to add up", mend);
    }
    return {
      isSearch: false,
      holdsDesign: true,
      description: `the worst case and RSS of ${counted(inputs.length, "input")}`,
      async run(engine) {
        const notes = emptyNoteCounts();
        try {
          return await analyse(engine, notes);
        } catch (error) {
          // Half a search is no worst case.
          if (error instanceof Interrupted) return { notes, warnings: [], findings: [] };
          throw error;
        }
      },
    };
  },
});
