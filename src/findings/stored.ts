// Apart from index.ts, so that a report's script carries no schema.

import type * as z from "zod";
import { storedAllocation } from "./allocation/finding.js";
import { storedAssessment } from "./assessment/finding.js";
import { storedCalibration } from "./calibration/finding.js";
import { storedDesign } from "./design/finding.js";
import { storedDistribution } from "./distribution/finding.js";
import type { FindingOf, KindName } from "./index.js";
import { storedReliability } from "./reliability/finding.js";
import { storedScatter } from "./scatter/finding.js";
import { storedSensitivity } from "./sensitivity/finding.js";
import { storedShadowPrices } from "./shadow-prices/finding.js";
import { storedStack } from "./stack/finding.js";
import { storedSurrogate } from "./surrogate/finding.js";

/** How record.bin holds each kind. A change that an earlier record does not fit needs a new format: see results/stored/. */
export const STORED_FINDINGS: { [Name in KindName]: z.ZodType<FindingOf<Name>> } = {
  design: storedDesign,
  "shadow-prices": storedShadowPrices,
  scatter: storedScatter,
  reliability: storedReliability,
  stack: storedStack,
  allocation: storedAllocation,
  distribution: storedDistribution,
  sensitivity: storedSensitivity,
  calibration: storedCalibration,
  surrogate: storedSurrogate,
  assessment: storedAssessment,
};
