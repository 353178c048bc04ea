import { passagesOf, type StepRecord } from "../findings/outcome.js";
import { type Entry, type Passage, textOf } from "../findings/show/passage.js";
import { comparisonPassages } from "../findings/stack/comparison.js";
import { checkLabel, HEADLINES, limitLines } from "../findings/verdict/grade.js";
import { verdictAt, verdictOf } from "../findings/verdict/verdict.js";
import { adviceFor } from "../results/advice.js";
import { chosenStepsPassages } from "../results/chosen-steps.js";
import type { RunRecord } from "../results/run-record.js";
import { listInvalid } from "../results/summary.js";
import { counted, formatCount } from "../wording/format.js";
import { aligned } from "./terminal.js";

const MOST_REASONS = 5;
const MOST_ENTRIES = 40;
const WIDEST_TABLE = 160;

function entryCells({ term, value, role, remark, check }: Entry): string[] {
  const cells = [term, textOf(value), [role, remark].map(textOf).filter(Boolean).join("; ")];
  if (!check) return cells;
  return [check.grade === "met" ? checkLabel(check) : checkLabel(check).toUpperCase(), ...cells];
}

export function passageLines({
  heading,
  headline,
  note,
  entries = [],
  lines = [],
  table = [],
  code = [],
}: Passage): string[] {
  const shown = entries.filter(({ role, check }, index) => index < MOST_ENTRIES || role || check);
  const rest =
    shown.length < entries.length ? [`… and ${entries.length - shown.length} more in summary.json`] : [];
  const tableLines = aligned(table);
  const fits = tableLines.every((line) => line.length <= WIDEST_TABLE);
  const sequel = fits ? [headline, note].filter(Boolean).join(" ") : "";
  return [
    "",
    sequel ? `${heading}: ${sequel}` : heading,
    ...aligned(shown.map(entryCells)),
    ...[...rest, ...lines].map((line) => `  ${line}`),
    ...(fits ? tableLines : []),
    ...code,
  ];
}

function stepLines(steps: StepRecord[], index: number): string[] {
  const step = steps[index];
  const count = counted(step.evaluations, "evaluation");
  const title = `${step.driver}, ${count}${step.status === "interrupted" ? ", interrupted" : ""}`;
  const invalid = listInvalid(step.notes).slice(0, MOST_REASONS);
  const passages = passagesOf(step, verdictAt(steps, index)).filter(({ only }) => only !== "report");
  return [
    "",
    steps.length > 1 ? `Step ${index + 1}: ${title}` : title,
    ...invalid.map(({ reason, count }) => `  ${formatCount(count)} invalid: ${reason}`),
    ...passages.flatMap(passageLines),
  ];
}

/** The closing answer: the verdict, and then what each step found. */
export function answerLines({ study, steps }: RunRecord): string[] {
  const { grade, reasons, checks } = verdictOf(steps);
  const lines = [...reasons, ...limitLines(study.problem, checks)];
  return [
    study.description ? `${study.name}: ${study.description.trim()}` : study.name,
    ...(grade ? passageLines({ heading: "Verdict", headline: HEADLINES[grade], lines }) : lines),
    ...chosenStepsPassages(study.chosenSteps).flatMap(passageLines),
    ...steps.flatMap((_, index) => stepLines(steps, index)),
    ...adviceFor(study.problem).flatMap(passageLines),
    ...comparisonPassages(steps)
      .filter(({ only }) => only !== "report")
      .flatMap(passageLines),
  ];
}
