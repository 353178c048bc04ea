// The first record. It names no type of today's code, since it must never change with them.

type Fields = Record<string, unknown>;

/** In this format a step has one outcome, with optional fields for all that any driver finds. */
interface Outcome {
  notes: unknown;
  warnings: string[];
  failure?: string;
  calibration?: Fields;
  samples?: unknown;
  sensitivity?: unknown;
  swings?: unknown;
  best?: unknown;
  designs?: unknown;
}

interface Format1 {
  study: unknown;
  status: string;
  steps: (Fields & { outcome: Outcome })[];
}

/** The fields keep their names. Each finding is offered them all, and its schema takes its own. */
function findingsOf(outcome: Outcome): Fields[] {
  const { calibration, samples, sensitivity, swings, best, designs } = outcome;
  if (calibration) return [{ ...outcome, ...calibration, kind: "calibration" }];
  return [
    ...(best || designs ? [{ ...outcome, kind: "design" }] : []),
    ...(samples ? [{ ...outcome, kind: "scatter" }] : []),
    ...(sensitivity ? [{ kind: "sensitivity", rows: sensitivity, swings }] : []),
  ];
}

export function upgradeFormat1({ steps, ...record }: Format1): unknown {
  const upgraded = steps.map(({ outcome, ...step }) => {
    const warnings = outcome.warnings.map((text) => ({
      code: text.startsWith("Caution") ? "caution" : "other",
      text,
    }));
    return {
      ...step,
      notes: outcome.notes,
      failure: outcome.failure,
      warnings,
      findings: findingsOf(outcome),
    };
  });
  return { ...record, steps: upgraded };
}
