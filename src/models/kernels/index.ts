import { bearingFilmKernel } from "../bearing-film/kernel.js";
import type { AnyModel } from "../define-model.js";
import { bearingFilm, gearFilm, guide, lineFilm, oil, rollerScrew } from "../exports.js";
import { gearFilmKernel } from "../gear-film/kernel.js";
import { guideKernel } from "../guide/kernel.js";
import { lineFilmKernel } from "../line-film/kernel.js";
import { oilKernel } from "../oil/kernel.js";
import { rollerScrewKernel } from "../roller-screw/kernel.js";
import type { Kernel } from "./kernel.js";

/** One for each closed-form model. A property test ties each to its model. */
export const KERNELS: ReadonlyMap<AnyModel, Kernel> = new Map<AnyModel, Kernel>([
  [bearingFilm, bearingFilmKernel],
  [gearFilm, gearFilmKernel],
  [guide, guideKernel],
  [lineFilm, lineFilmKernel],
  [oil, oilKernel],
  [rollerScrew, rollerScrewKernel],
]);
