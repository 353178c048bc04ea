import type { AnyModel } from "../define-model.js";
import { bearingFilm, gearFilm, guide, lineFilm, oil, rollerScrew } from "../exports.js";
import { bearingFilmKernel } from "./bearing-film.js";
import { gearFilmKernel } from "./gear-film.js";
import { guideKernel } from "./guide.js";
import type { Kernel } from "./kernel.js";
import { lineFilmKernel } from "./line-film.js";
import { oilKernel } from "./oil.js";
import { rollerScrewKernel } from "./roller-screw.js";

/** One for each closed-form model. A property test ties each to its model. */
export const KERNELS: ReadonlyMap<AnyModel, Kernel> = new Map<AnyModel, Kernel>([
  [bearingFilm, bearingFilmKernel],
  [gearFilm, gearFilmKernel],
  [guide, guideKernel],
  [lineFilm, lineFilmKernel],
  [oil, oilKernel],
  [rollerScrew, rollerScrewKernel],
]);
