/** Limits on an input, in its declared unit. A value outside them makes the evaluation invalid. */
export interface Limits {
  above?: number;
  atLeast?: number;
  below?: number;
  atMost?: number;
  whole?: boolean;
}

/** Where a material's property has an effect. Elsewhere a material may lack it. */
export interface Effect {
  /** On these outputs alone. */
  outputs?: readonly string[];
  /** On these outputs too, where the input that is their key is given. */
  outputsWith?: Record<string, readonly string[]>;
  /** Only where this input can differ from its default. */
  offDefault?: string;
}

export interface QuantityOptions extends Limits {
  /** In the declared unit. */
  default?: number;
  /** The input may be left out; `evaluate` then sees undefined. */
  optional?: boolean;
  /** Of an output: the optional input without which it is not computed. */
  needs?: string;
  /** Of a nominal size: the input that takes the scatter of the part as made, which this one refuses. */
  deviation?: string;
}

export interface QuantityDeclaration extends QuantityOptions {
  kind: "quantity";
  unit: string;
  description: string;
  /** The material input that fills this one, and with which property. */
  filledBy?: { part: string; property: string; effect?: Effect };
}

export interface ChoiceDeclaration<Option extends string = string> {
  kind: "choice";
  options: readonly Option[];
  description: string;
  default?: Option;
}

/** A material named `bush` fills those of `bushModulus`, `bushPoisson`, … that the model declares. */
export interface MaterialDeclaration {
  kind: "material";
  description: string;
  default?: string;
}

export type InputDeclaration = QuantityDeclaration | ChoiceDeclaration | MaterialDeclaration;
export type InputDeclarations = Record<string, InputDeclaration>;
export type OutputDeclarations = Record<string, QuantityDeclaration>;

/** A number with a unit such as "mm" or "N/mm"; "" for a pure number. */
export function quantity<const Options extends QuantityOptions = Record<never, never>>(
  unit: string,
  description: string,
  options?: Options,
): QuantityDeclaration & Options {
  return { kind: "quantity", unit, description, ...(options as Options) };
}

/** One word out of a few. */
export function choice<const Option extends string>(
  options: readonly Option[],
  description: string,
  settings: { default?: NoInfer<Option> } = {},
): ChoiceDeclaration<Option> {
  return { kind: "choice", options, description, ...settings };
}

export function material(description: string, settings: { default?: string } = {}): MaterialDeclaration {
  return { kind: "material", description, ...settings };
}

type InputValue<Declaration> = Declaration extends ChoiceDeclaration<infer Option> ? Option : number;

/** What `evaluate` takes: SI numbers and chosen words. A material arrives as its properties. */
export type InputValues<Inputs extends InputDeclarations> = {
  readonly [Name in keyof Inputs as Inputs[Name] extends MaterialDeclaration | { optional: true }
    ? never
    : Name]: InputValue<Inputs[Name]>;
} & {
  readonly [Name in keyof Inputs as Inputs[Name] extends { optional: true } ? Name : never]?:
    | InputValue<Inputs[Name]>
    | undefined;
};

export type OutputValues<Outputs extends OutputDeclarations> = {
  [Name in keyof Outputs]: Outputs[Name] extends { needs: string } ? number | undefined : number;
};

export interface Invalid {
  invalid: string;
  /** The figure behind it, such as "running clearance is -12 um". The answer gives it where no design works. */
  detail?: string;
}

/** The result for an impossible input. Rows are counted by reason, so a fixed text serves best. */
export function invalid(reason: string): Invalid {
  return { invalid: reason };
}

/** Flags a result that is computed, but outside the range where the model is known to hold. */
export type Caution = (text: string) => void;

/** What a sound part meets. It counts as a constraint in every study of the model. */
export interface LimitDeclaration {
  /** A comparison of the model's own inputs and outputs, as a study would write it: "pv <= bushPvLimit". */
  require: string;
  /** The text of the model's caution that says the same. */
  caution?: string;
  /** It holds only for a material that states it. Any other limit that a material lacks is not confirmed. */
  optional?: boolean;
}

/** Many rows in turn, in which all inputs keep their values but the varying ones. */
export interface Block {
  varying: readonly string[];
}

export interface Model<
  Inputs extends InputDeclarations = InputDeclarations,
  Outputs extends OutputDeclarations = OutputDeclarations,
> {
  name: string;
  summary: string;
  /** Where the equations come from. */
  source?: string;
  /** Where the model differs from its source, a sentence each. */
  departures?: readonly string[];
  /** When another model suits better, a sentence each. Every answer that rests on a built-in model shows it. */
  advice?: readonly string[];
  inputs: Inputs;
  outputs: Outputs;
  /** By name. A text alone is the comparison. */
  limits?: Record<string, string | LimitDeclaration>;
  /**
   * Of a part that wears: what wears it in one load case, from some of its inputs. Where those differ between the cases,
   * `evaluate` is given these outputs for the whole duty cycle, as further inputs.
   */
  meanLoads?: AnyModel;
  /**
   * Takes and returns SI. The argument is reused from row to row, so do not keep it.
   * The result may be reused too. An output may be a getter, and is then computed only if the study reads it.
   */
  evaluate(x: InputValues<Inputs>, caution: Caution, block?: Block): OutputValues<Outputs> | Invalid;
}

/** A model of any shape, as the engine and the lists see it. */
export interface AnyModel extends Omit<Model, "evaluate"> {
  evaluate(x: never, caution: Caution): Record<string, number | undefined> | Invalid;
}

/** Declares a model. The declaration is the one source for unit checks, help, docs and types. */
export function defineModel<Inputs extends InputDeclarations, Outputs extends OutputDeclarations>(
  model: Model<Inputs, Outputs>,
): Model<Inputs, Outputs> {
  return model;
}
