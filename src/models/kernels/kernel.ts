/** What one call of a model gives its kernel. */
export interface KernelSetting {
  /** The inputs that are the same in every row, as `evaluate` would see them. They may change between runs. */
  fixed: Record<string, unknown>;
  /** The names of the other inputs. */
  varying: string[];
  /** All numeric inputs, fixed or not, in SI. */
  inputs: Record<string, Float64Array>;
  /** The outputs that are wanted. */
  outputs: Record<string, Float64Array | undefined>;
}

/** Computes the first `count` rows, and gives those that it leaves to `evaluate`; or undefined if it leaves all. */
export type KernelRun = (count: number) => Int32Array | undefined;

/**
 * A model's arithmetic, a column at a time. It takes only the plain rows, and leaves every row that may be invalid
 * or deserve a caution to `evaluate`, which stays the reference. It gives undefined for a call that it does not suit.
 */
export type Kernel = (setting: KernelSetting) => KernelRun | undefined;
