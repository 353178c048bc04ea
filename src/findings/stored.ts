// Apart from index.ts, so that a report's script carries no schema.

import type * as z from "zod";
import { storedAssessment } from "./assessment/stored.js";
import { storedCalibration } from "./calibration/stored.js";
import { storedDesign } from "./design/stored.js";
import { storedDistribution } from "./distribution/stored.js";
import type { FindingOf, KindName } from "./index.js";
import { storedReliability } from "./reliability/stored.js";
import { storedScatter } from "./scatter/stored.js";
import { storedSensitivity } from "./sensitivity/stored.js";
import { storedShadowPrices } from "./shadow-prices/stored.js";
import { storedStack } from "./stack/stored.js";
import { storedSurrogate } from "./surrogate/stored.js";

/** How record.bin holds each kind. A change that an earlier record does not fit needs a new format: see results/stored/. */
export const STORED_FINDINGS: { [Name in KindName]: z.ZodType<FindingOf<Name>> } = {
  design: storedDesign,
  "shadow-prices": storedShadowPrices,
  scatter: storedScatter,
  reliability: storedReliability,
  stack: storedStack,
  distribution: storedDistribution,
  sensitivity: storedSensitivity,
  calibration: storedCalibration,
  surrogate: storedSurrogate,
  assessment: storedAssessment,
};
