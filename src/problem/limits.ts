/** What a study may ask for. Each limit keeps a slip of the keyboard from costing hours, or all the memory. */
export const LIMITS = {
  studyBytes: 1_000_000,
  /** Keys, values and brackets in a study file, counting what its aliases repeat. */
  studyParts: 50_000,
  names: 2000,
  /** Of each list: objectives, constraints, outputs, correlations. */
  listEntries: 5000,
  cases: 200,
  stackRows: 200,
  nesting: 100,
  expressionParts: 40_000,
  evaluations: 1e11,
  tableBytes: 200_000_000,
  innerSamples: 2 ** 20,
  keep: 10_000_000,
} as const;
