// A study with its names and units resolved. Each part is a schema, since a problem is also stored and sent, and its
// type follows from that. Import only types from here where you can: a report's script should carry no schema.

import * as z from "zod";
import { OPERATIONS, type OperationName } from "../numeric/operations.js";
import { DISTRIBUTIONS, type DistributionName } from "../numeric/probability/distributions.js";
import { LIMITS } from "./limits.js";
import { portName, storedTableSource } from "./table-model/stored.js";

/** Unlike zod's own, it takes NaN and the infinities. */
export const anyNumber = z.custom<number>((value) => typeof value === "number");

/** The index of a quantity in `Problem.quantities`. A quantity depends only on those before it, and on constants. */
export type Slot = number;
const index = z.int().min(0);
const slot = index;
const unit = z.object({ text: z.string(), factor: anyNumber, offset: anyNumber });

export type Formula =
  | { op: "number"; value: number }
  | { op: "slot"; slot: Slot }
  /** The entry of `table` that belongs to a word, such as a material's modulus. */
  | { op: "lookup"; table: [word: number, value: number][]; word: Formula }
  | { op: OperationName; operands: Formula[] };

const formula: z.ZodType<Formula> = z.lazy(() =>
  z.discriminatedUnion("op", [
    z.object({ op: z.literal("number"), value: anyNumber }),
    z.object({ op: z.literal("slot"), slot }),
    z.object({ op: z.literal("lookup"), table: z.array(z.tuple([index, anyNumber])), word: formula }),
    z.object({
      op: z.enum(Object.keys(OPERATIONS) as OperationName[]),
      operands: z.array(formula).min(1).max(3),
    }),
  ]),
);

const domain = z.discriminatedUnion("kind", [
  /** `isLog` where searches and grids space it by its logarithm; `min` is then above 0. */
  z.object({ kind: z.literal("continuous"), min: anyNumber, max: anyNumber, isLog: z.boolean().optional() }),
  z.object({ kind: z.literal("stepped"), min: anyNumber, step: anyNumber, count: anyNumber }),
  /** `isRange` where the values are the steps from a min to a max, and not a list that the study gives. */
  z.object({ kind: z.literal("listed"), values: z.array(anyNumber), isRange: z.boolean().optional() }),
]);
export type Domain = z.infer<typeof domain>;

/** A size as its drawing gives it. The `args` of its distribution follow from these. */
const tolerance = z.object({
  nominal: slot,
  upper: slot,
  lower: slot,
  /** Left out for a uniform shape. */
  cpk: slot.optional(),
  meanShift: slot.optional(),
  /** The ISO class that gives the deviations. */
  className: slot.optional(),
});
export type Tolerance = z.infer<typeof tolerance>;

export const distributionName = z.enum(Object.keys(DISTRIBUTIONS) as DistributionName[]);

const scatter = z.object({
  distribution: distributionName,
  args: z.array(slot),
  tolerance: tolerance.optional(),
});

/** Measurements that are known only to lie below their values, or above them. Each list ascends. */
export const storedCensored = z.object({
  below: z.array(anyNumber),
  above: z.array(anyNumber),
  /** Whether those above are parts that had not yet failed. */
  areLives: z.boolean(),
});
export type Censored = z.infer<typeof storedCensored>;

const definition = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("constant"), value: anyNumber }),
  z.object({ kind: z.literal("variable"), domain, start: anyNumber.optional() }),
  scatter.extend({
    kind: z.literal("uncertain"),
    /** In ascending order. They take the place of `args` for the measured distribution. */
    measurements: z.array(anyNumber).optional(),
    /** The exact measurements that the `args` of another distribution were estimated from, and the others. */
    fittedTo: z.array(anyNumber).optional(),
    censored: storedCensored.optional(),
  }),
  /** An uncertain input in one load case: its value at the `place` that the part has in all of them. */
  scatter.extend({ kind: z.literal("drawn"), place: slot }),
  z.object({ kind: z.literal("formula"), formula }),
  z.object({ kind: z.literal("iso-limit"), side: z.enum(["upper", "lower"]), size: slot, className: slot }),
  z.object({ kind: z.literal("output"), call: index, output: z.string() }),
  z.object({
    kind: z.literal("statistic"),
    statistic: z.enum(["mean", "sd", "quantile", "probability", "lowest", "highest"]),
    of: slot,
    level: anyNumber.optional(),
    /**
     * An invalid sample counts as this in a probability, and as below (0) or above (1) all others in a quantile.
     * Without it, the sample is left out.
     */
    invalidAs: z.literal([0, 1]).optional(),
  }),
  /** The share of a design's inner samples that is invalid. */
  z.object({ kind: z.literal("invalid-share") }),
]);
export type Definition = z.infer<typeof definition>;
export type Statistic = Definition & { kind: "statistic" };
export type StatisticName = Statistic["statistic"];

const quantity = z.object({
  name: z.string(),
  /** Where its name comes from. An `internal` quantity is a part of an expression, and is never shown. */
  section: z.enum(["parameters", "variables", "uncertain", "derived", "default", "model", "internal"]),
  /** A word is stored as its index in `Problem.words`, a condition as 1 or 0, a number in SI. */
  type: z.enum(["number", "word", "condition"]),
  /** The unit that it is shown in. */
  unit,
  definition,
  /** The load case that it belongs to, if it differs between them. Its name then ends in `@case`. */
  case: z.string().optional(),
});
export interface Quantity extends z.infer<typeof quantity> {}
export type Section = Quantity["section"];

/** What a value must meet for a model to take it, in SI. */
const range = z.object({
  min: anyNumber,
  max: anyNumber,
  excludesMin: z.boolean(),
  excludesMax: z.boolean(),
  whole: z.boolean(),
  /** The reason for an evaluation outside it. */
  reason: z.string(),
});
export type Range = z.infer<typeof range>;

const callInput = z.object({
  name: portName,
  /** Left out for an optional input that the study does not give. */
  slot: slot.optional(),
  /** Of a choice: the slot holds an index into these. */
  options: z.array(z.string()).readonly().optional(),
  range: range.optional(),
  /** NaN stands for "not given", as for the strength of a material that has none. */
  optional: z.boolean().optional(),
});
export type CallInput = z.infer<typeof callInput>;

/** Where a number stands in what a program writes. */
const textOutput = z.object({
  name: z.string(),
  /** By default its standard output. */
  file: z.string().optional(),
  after: z.string(),
  /** How many numbers come between that text and this one. */
  skip: index,
  /** Whether the last place where the text stands counts, and not the first. */
  last: z.boolean(),
});
export type TextOutput = z.infer<typeof textOutput>;

const unitsByName = z.array(z.tuple([z.string(), unit]));

export const storedSource = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("built-in"), name: z.string() }),
  z.object({ kind: z.literal("module"), path: z.string() }),
  storedTableSource,
  z.object({
    kind: z.literal("program"),
    command: z.array(z.string()),
    folder: z.string(),
    timeoutSeconds: anyNumber,
    /** The units that the program reads and writes. */
    inputUnits: unitsByName,
    outputUnits: unitsByName,
    /** By their paths from `folder`. */
    templates: z.array(z.string()).optional(),
    /** The other outputs come as JSON. */
    textOutputs: z.array(textOutput).optional(),
  }),
]);
export type ModelSource = z.infer<typeof storedSource>;

const call = z.object({
  /** The key under `models`, or the model's name. */
  label: z.string(),
  source: storedSource,
  inputs: z.array(callInput),
  outputs: z.array(z.object({ name: portName, slot })).min(1),
});
export interface ModelCall extends z.infer<typeof call> {}

const objective = z.discriminatedUnion("goal", [
  z.object({ goal: z.enum(["minimize", "maximize"]), slot }),
  /** `band` is the index of the constraint that its `within` states. */
  z.object({ goal: z.literal("target"), slot, value: anyNumber, band: index.optional() }),
]);
export type Objective = z.infer<typeof objective>;

/** `lesser <= greater`, or `<` where strict. */
const inequality = z.object({
  lesser: slot,
  greater: slot,
  strict: z.boolean(),
  /** What a violation is measured against: as a rule, one of the sides. */
  limit: slot,
  /** The size of the terms that cancel in the sides, if any do. The allowance for rounding follows it. */
  magnitude: slot.optional(),
});
export type Inequality = z.infer<typeof inequality>;

/** A value that one quantity must stay above or below, and that is the same for all parts. */
const bound = z.object({
  quantity: slot,
  limit: slot,
  isLower: z.boolean(),
  strict: z.boolean(),
  /** It follows from another bound, as those on a and b do from one on `max(a, b)`. */
  isImplied: z.boolean().optional(),
});
export type Bound = z.infer<typeof bound>;

/** One of the limits that a model declares. */
const modelLimit = z.object({
  /** The key under `models`, or the model's name. */
  model: z.string(),
  name: z.string(),
  /** The model's caution that says the same, and so casts no doubt of its own. */
  caution: z.string().optional(),
  /** The optional inputs that it reads. Where one is NaN, the inequalities hold, and the limit is not confirmed. */
  needs: z.array(slot).optional(),
});
export type ModelLimit = z.infer<typeof modelLimit>;

const constraint = z.object({
  /** The comparison as typed, with its `for`. */
  text: z.string(),
  /** What the engineer calls it. */
  name: z.string().optional(),
  /** The share of the parts that may fail it: as `for` states it, or as a limit on one statistic amounts to. */
  allowed: anyNumber.optional(),
  modelLimit: modelLimit.optional(),
  /** Two for a chain such as `a <= x <= b`. With load cases, what makes it hold in all of them. */
  inequalities: z.array(inequality),
  /** Of a constraint that differs between the load cases: what it is in each. */
  cases: z.array(z.object({ name: z.string(), inequalities: z.array(inequality) })).optional(),
  /** Of a constraint on statistics: the condition behind them, which each single part meets or fails. */
  perPart: z.array(inequality).optional(),
  /** What it asks of single quantities, for charts and Cpk. */
  bounds: z.array(bound).optional(),
  /** The unit of its margin. */
  unit,
  /** Stated by `allowedInvalid`, not under `constraints`. */
  implicit: z.boolean().optional(),
});
export interface Constraint extends z.infer<typeof constraint> {}

/** Measured inputs that are drawn from the same row. */
const pairing = z.object({
  slots: z.array(slot),
  /** For each of them, where each row's value stands in its `measurements`. The rows ascend in the first input. */
  ranks: z.array(z.array(index)),
});
export type Pairing = z.infer<typeof pairing>;

export const correlation = z.object({
  /** The uncertain inputs that are not independent: those of `factor`, and then any that are only paired. */
  slots: z.array(slot),
  /** Cholesky factor of the correlation matrix of their normal scores. */
  factor: z.array(z.array(anyNumber)),
  pairings: z.array(pairing).optional(),
});
export type Correlation = z.infer<typeof correlation>;

/** One dimension of a stack. It is an uncertain input with a tolerance, unless `--set` has fixed it. */
const stackRow = z.object({
  slot,
  /** Its direction, or any other factor. */
  factor: anyNumber,
  kind: z.enum(["size", "position", "runout"]),
  /** Of a tolerance 1 mm wide. It goes inversely as the width. */
  cost: anyNumber,
  /** The least width that can be made. */
  finest: anyNumber.optional(),
  isFixed: z.boolean(),
});
export type StackRow = z.infer<typeof stackRow>;

/** A sum of dimensions. One that differs between the load cases is there for each. */
const stack = z.object({ slot, rows: z.array(stackRow) });
export type Stack = z.infer<typeof stack>;

/** The shares of the duty add up to 1. */
const loadCase = z.object({ name: z.string(), share: anyNumber });
export type LoadCase = z.infer<typeof loadCase>;

/** Plain data that can cross to a thread, a queue or a page. */
export const problemSchema = z.object({
  quantities: z.array(quantity),
  words: z.array(z.string()),
  calls: z.array(call),
  objectives: z.array(objective),
  constraints: z.array(constraint),
  /** The limits of its models that the study sets aside. */
  waived: z.array(modelLimit).optional(),
  /** The quantities to report and analyse. */
  outputs: z.array(slot),
  correlation: correlation.optional(),
  cases: z.array(loadCase).optional(),
  stacks: z.array(stack).optional(),
  seed: index,
  innerSamples: index.max(LIMITS.innerSamples),
  keep: index.max(LIMITS.keep),
});
export interface Problem extends z.infer<typeof problemSchema> {}
