import type { FindingKind } from "../kind.js";
import type { Passage } from "../show/passage.js";

export interface ChosenStep {
  driver: string;
  /** What it takes, such as "441 designs". */
  description: string;
  /** Why it suits, as a clause such as "it needs no slopes". */
  reason: string;
}

/** All the steps that were chosen for a study without a driver. The first of them carries it. */
export interface ChosenStepsFinding {
  kind: "chosen-steps";
  steps: ChosenStep[];
}

export interface ChosenStepsSections {
  /** Of a study without a driver. */
  chosenSteps?: ChosenStep[];
}

export function chosenStepsPassage(steps: ChosenStep[]): Passage {
  return {
    heading: "Steps chosen by tribopt",
    note: "the study names no driver",
    lines: steps.map(({ driver, description, reason }) => `${driver} (${description}), since ${reason}.`),
    topic: "chosen-steps",
  };
}

export const chosenStepsKind: FindingKind<ChosenStepsFinding, ChosenStepsSections> = {
  sections: ({ steps }) => ({ chosenSteps: steps }),
  tables: () => ({}),
  // The terminal has it ahead of all the steps.
  passages: ({ steps }) => [{ ...chosenStepsPassage(steps), only: "report" }],
  sheetBlocks: () => [],
};
