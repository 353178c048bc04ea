import type { AnyModel } from "../define-model.js";
import { guide } from "../guide.js";
import { guideKernel } from "./guide.js";
import type { Kernel } from "./kernel.js";

/** Only where the benchmark pays for one. A property test ties each to its model. */
export const KERNELS: ReadonlyMap<AnyModel, Kernel> = new Map([[guide, guideKernel]]);
