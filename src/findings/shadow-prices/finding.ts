/** What relaxing one binding constraint would gain. */
export interface ShadowPrice {
  /** Its index in the problem. */
  constraint: number;
  /** The objective's gain for each unit by which the limit gives way, both in SI. It is never negative. */
  rate: number;
  /** The value of the limit that binds. */
  limit: number;
}

/** The Lagrange multipliers at a search's best design. */
export interface ShadowPricesFinding {
  kind: "shadow-prices";
  prices: ShadowPrice[];
}
