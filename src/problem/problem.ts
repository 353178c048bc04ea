import type { OperationName } from "../numeric/operations.js";
import type { DistributionName } from "../numeric/probability/distributions.js";
import type { UnitScale } from "../numeric/unit-scale.js";
import type { TableSource } from "./table-model/source.js";

/** The index of a quantity in `Problem.quantities`. In a loaded study, a quantity depends only on those before it. */
export type Slot = number;

export type Formula =
  | { op: "number"; value: number }
  | { op: "slot"; slot: Slot }
  /** The entry of `table` that belongs to a word, such as a material's modulus. */
  | { op: "lookup"; table: [word: number, value: number][]; word: Formula }
  | { op: OperationName; operands: Formula[] };

export type Domain =
  /** `isLog` where searches and grids space it by its logarithm; `min` is then above 0. */
  | { kind: "continuous"; min: number; max: number; isLog?: boolean }
  | { kind: "stepped"; min: number; step: number; count: number }
  /** `isRange` where the values are the steps from a min to a max, and not a list that the study gives. */
  | { kind: "listed"; values: number[]; isRange?: boolean };

export type StatisticName = "mean" | "sd" | "quantile" | "probability" | "lowest" | "highest";

/** A size as its drawing gives it. The `args` of its distribution follow from these. */
export interface Tolerance {
  nominal: Slot;
  upper: Slot;
  lower: Slot;
  /** Left out for a uniform shape. */
  cpk?: Slot;
  meanShift?: Slot;
  /** The ISO class that gives the deviations. */
  className?: Slot;
}

export type Definition =
  | { kind: "constant"; value: number }
  | { kind: "variable"; domain: Domain; start?: number }
  /**
   * `measurements`, in ascending order, take the place of `args` for the measured distribution.
   * `fittedTo` are those that the `args` of another distribution were estimated from.
   */
  | {
      kind: "uncertain";
      distribution: DistributionName;
      args: Slot[];
      measurements?: number[];
      fittedTo?: number[];
      tolerance?: Tolerance;
    }
  /** An uncertain input in one load case: its value at the `place` that the part has in all of them. */
  | { kind: "drawn"; distribution: DistributionName; args: Slot[]; place: Slot; tolerance?: Tolerance }
  | { kind: "formula"; formula: Formula }
  | { kind: "iso-limit"; side: "upper" | "lower"; size: Slot; className: Slot }
  | { kind: "output"; call: number; output: string }
  /**
   * An invalid sample counts as `invalidAs` in a probability, and as below (0) or above (1) all others in a quantile.
   * Without it, the sample is left out.
   */
  | { kind: "statistic"; statistic: StatisticName; of: Slot; level?: number; invalidAs?: 0 | 1 }
  /** The share of a design's inner samples that is invalid. */
  | { kind: "invalid-share" };

export type Statistic = Definition & { kind: "statistic" };

/** Where a name comes from. An `internal` quantity is a part of an expression, and is never shown. */
export type Section = "parameters" | "variables" | "uncertain" | "derived" | "default" | "model" | "internal";

export interface Quantity {
  name: string;
  section: Section;
  /** A word is stored as its index in `Problem.words`, a condition as 1 or 0, a number in SI. */
  type: "number" | "word" | "condition";
  /** The unit that it is shown in. */
  unit: UnitScale;
  definition: Definition;
  /** The load case that it belongs to, if it differs between them. Its name then ends in `@case`. */
  case?: string;
}

/** What a value must meet for a model to take it, in SI. */
export interface Range {
  min: number;
  max: number;
  excludesMin: boolean;
  excludesMax: boolean;
  whole: boolean;
  /** The reason for an evaluation outside it. */
  reason: string;
}

export interface CallInput {
  name: string;
  /** Left out for an optional input that the study does not give. */
  slot?: Slot;
  /** Of a choice: the slot holds an index into these. */
  options?: readonly string[];
  range?: Range;
  /** NaN stands for "not given", as for the strength of a material that has none. */
  optional?: boolean;
}

/** Where a number stands in what a program writes. */
export interface TextOutput {
  name: string;
  /** By default its standard output. */
  file?: string;
  after: string;
  /** How many numbers come between that text and this one. */
  skip: number;
  /** Whether the last place where the text stands counts, and not the first. */
  last: boolean;
}

export type ModelSource =
  | { kind: "built-in"; name: string }
  | { kind: "module"; path: string }
  | TableSource
  | {
      kind: "program";
      command: string[];
      folder: string;
      timeoutSeconds: number;
      /** The units that the program reads and writes, by input and output name. */
      inputUnits: [string, UnitScale][];
      outputUnits: [string, UnitScale][];
      /** By their paths from `folder`. */
      templates?: string[];
      /** The other outputs come as JSON. */
      textOutputs?: TextOutput[];
    };

export interface ModelCall {
  /** The key under `models`, or the model's name. */
  label: string;
  source: ModelSource;
  inputs: CallInput[];
  outputs: { name: string; slot: Slot }[];
}

export type Objective =
  | { goal: "minimize" | "maximize"; slot: Slot }
  /** `band` is the index of the constraint that its `within` states. */
  | { goal: "target"; slot: Slot; value: number; band?: number };

/** `lesser <= greater`, or `<` where strict. */
export interface Inequality {
  lesser: Slot;
  greater: Slot;
  strict: boolean;
  /** What a violation is measured against: as a rule, one of the sides. */
  limit: Slot;
  /** The size of the terms that cancel in the sides, if any do. The allowance for rounding follows it. */
  magnitude?: Slot;
}

/** A value that one quantity must stay above or below, and that is the same for all parts. */
export interface Bound {
  quantity: Slot;
  limit: Slot;
  isLower: boolean;
  strict: boolean;
  /** It follows from another bound, as those on a and b do from one on `max(a, b)`. */
  isImplied?: boolean;
}

/** One of the limits that a model declares. */
export interface ModelLimit {
  /** The key under `models`, or the model's name. */
  model: string;
  name: string;
  /** The model's caution that says the same, and so casts no doubt of its own. */
  caution?: string;
  /** The optional inputs that it reads. Where one is NaN, the inequalities hold, and the limit is not confirmed. */
  needs?: Slot[];
}

export interface Constraint {
  /** The comparison as typed, with its `for`. */
  text: string;
  /** What the engineer calls it. */
  name?: string;
  /** The share of the parts that may fail it: as `for` states it, or as a limit on one statistic amounts to. */
  allowed?: number;
  modelLimit?: ModelLimit;
  /** Two for a chain such as `a <= x <= b`. With load cases, what makes it hold in all of them. */
  inequalities: Inequality[];
  /** Of a constraint that differs between the load cases: what it is in each. */
  cases?: { name: string; inequalities: Inequality[] }[];
  /** Of a constraint on statistics: the condition behind them, which each single part meets or fails. */
  perPart?: Inequality[];
  /** What it asks of single quantities, for charts and Cpk. */
  bounds?: Bound[];
  /** The unit of its margin. */
  unit: UnitScale;
  /** Stated by `allowedInvalid`, not under `constraints`. */
  implicit?: boolean;
}

/** Measured inputs that are drawn from the same row. */
export interface Pairing {
  slots: Slot[];
  /** For each of them, where each row's value stands in its `measurements`. The rows ascend in the first input. */
  ranks: number[][];
}

export interface Correlation {
  /** The uncertain inputs that are not independent: those of `factor`, and then any that are only paired. */
  slots: Slot[];
  /** Cholesky factor of the correlation matrix of their normal scores. */
  factor: number[][];
  pairings?: Pairing[];
}

export interface LoadCase {
  name: string;
  /** Of the duty. The shares add up to 1. */
  share: number;
}

/** A study with its names and units resolved: plain data that can cross to a thread, a queue or a page. */
export interface Problem {
  quantities: Quantity[];
  words: string[];
  calls: ModelCall[];
  objectives: Objective[];
  constraints: Constraint[];
  /** The limits of its models that the study sets aside. */
  waived?: ModelLimit[];
  /** The quantities to report and analyse. */
  outputs: Slot[];
  correlation?: Correlation;
  cases?: LoadCase[];
  seed: number;
  innerSamples: number;
  keep: number;
}
