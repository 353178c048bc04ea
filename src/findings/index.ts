import { allocationKind } from "./allocation/kind.js";
import { assessmentKind } from "./assessment/kind.js";
import { calibrationKind } from "./calibration/kind.js";
import { designKind } from "./design/kind.js";
import { distributionKind } from "./distribution/kind.js";
import type { FindingKind } from "./kind.js";
import { reliabilityKind } from "./reliability/kind.js";
import { scatterKind } from "./scatter/kind.js";
import { sensitivityKind } from "./sensitivity/kind.js";
import { shadowPricesKind } from "./shadow-prices/kind.js";
import { stackKind } from "./stack/kind.js";
import { surrogateKind } from "./surrogate/kind.js";

/** Each kind of finding, under its `kind`. The compiler then asks for its lines in charts.ts and stored.ts. */
export const KINDS = {
  design: designKind,
  "shadow-prices": shadowPricesKind,
  scatter: scatterKind,
  reliability: reliabilityKind,
  stack: stackKind,
  allocation: allocationKind,
  distribution: distributionKind,
  sensitivity: sensitivityKind,
  calibration: calibrationKind,
  surrogate: surrogateKind,
  assessment: assessmentKind,
};

export type KindName = keyof typeof KINDS;
export type FindingOf<Name extends KindName> = Parameters<(typeof KINDS)[Name]["sections"]>[0];
export type Finding = { [Name in KindName]: FindingOf<Name> & { kind: Name } }[KindName];

type Intersection<Union> = (Union extends unknown ? (each: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

/** The sections of a summary. Those that do not apply are left out. */
export type Sections = Intersection<ReturnType<(typeof KINDS)[KindName]["sections"]>>;

export function kindOf(finding: Finding): FindingKind<Finding, Sections> {
  return KINDS[finding.kind] as FindingKind<Finding, Sections>;
}
