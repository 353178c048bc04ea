import type { Passage } from "../findings/show/passage.js";

/** A step of a study that names no driver. */
export interface ChosenStep {
  driver: string;
  /** What it takes, such as "441 designs". */
  description: string;
  /** Why it suits, as a clause such as "it needs no slopes". */
  reason: string;
}

export function chosenStepsPassages(steps: ChosenStep[] = []): Passage[] {
  const lines = steps.map(
    ({ driver, description, reason }) => `${driver} (${description}), since ${reason}.`,
  );
  return lines.length > 0
    ? [{ heading: "Steps chosen by tribopt", note: "the study names no driver", lines }]
    : [];
}
