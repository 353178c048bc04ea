import { counted, formatCount } from "../../drivers/wording.js";
import { verdictOf } from "../../results/verdict/verdict.js";
import { HEADLINES } from "../../results/verdict/words.js";
import type { FinishedRun } from "../../run/save-run.js";
import { calibrationLines } from "./calibration.js";
import { designLines } from "./design.js";
import { scatterLines } from "./scatter.js";
import { sensitivityLines } from "./sensitivity.js";

const MOST_REASONS = 5;

/** The closing answer: what each step found, as an engineer would ask for it. */
export function answerLines({ record, summary }: FinishedRun): string[] {
  const { name, description } = record.study;
  const verdict = verdictOf(record.steps);
  const steps = record.steps.flatMap((step, index) => {
    const shown = summary.steps[index];
    const count = counted(step.evaluations, "evaluation");
    const title = `${step.driver}, ${count}${step.status === "interrupted" ? ", interrupted" : ""}`;
    const heading = record.steps.length > 1 ? ["", `Step ${index + 1}: ${title}`] : [title];
    const invalid = shown.invalid
      .slice(0, MOST_REASONS)
      .map(({ reason, count }) => `  ${formatCount(count)} invalid: ${reason}`);
    if (step.status === "failed") return [...heading, ...invalid];
    return [
      ...heading,
      ...invalid,
      ...designLines(
        step,
        step === verdict.designStep ? verdict : verdictOf(record.steps.slice(0, index + 1)),
      ),
      ...calibrationLines(step),
      ...scatterLines(step, shown, summary.units, verdict),
      ...sensitivityLines(shown, summary.units),
    ];
  });
  const { grade, reasons } = verdict;
  const news = grade ? ["", `Verdict: ${HEADLINES[grade]}`, ...reasons.map((reason) => `  ${reason}`)] : [];
  const gap = grade && record.steps.length === 1 ? [""] : [];
  return [description ? `${name}: ${description.trim()}` : name, ...news, ...gap, ...steps];
}
