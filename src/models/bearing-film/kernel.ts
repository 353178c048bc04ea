// The equations of ../bearing-film.ts.
import { reciprocal, sin } from "../../numeric/simd/elementary.js";
import { hertzPressure } from "../kernels/contact.js";
import { filmAt, filmConstants, filmRatio, lubricant, requiredViscosity, surfaces } from "../kernels/film.js";
import { defineKernel, type Kernel } from "../kernels/kernel.js";
import type { NamesOf, Pass } from "../kernels/passes.js";
import { REGIME_PASSES, type RegimeName } from "../kernels/regime.js";
import { FILM_CAUTIONS } from "../laws/film.js";
import { SMALL_SHARE } from "../laws/plausible.js";
import { bearingFilm } from "./model.js";

type Name =
  NamesOf<typeof bearingFilm> | RegimeName | "sizeRatio" | "innerRadius" | "outerRadius" | "lineLoad";

const geometry: Pass<Name> = (x, rows) => {
  const sizeRatio = x.rollerDiameter.over(x.pitchDiameter);
  const touchingRatio = sin(reciprocal(x.rollerCount).times(Math.PI));
  // Half the margin of `evaluate`, so that a full complement is taken.
  rows.require(sizeRatio.below(touchingRatio.times(1 + 0.5e-12)));
  const rollerRadius = x.rollerDiameter.times(0.5);
  rows.requireModerate(rollerRadius);
  return {
    sizeRatio,
    room: rollerRadius.times(SMALL_SHARE),
    innerRadius: rollerRadius.times(sizeRatio.subtractedFrom(1)),
    outerRadius: rollerRadius.times(sizeRatio.plus(1)),
  };
};

/** In pure rolling, all surfaces pass through the contacts at one speed, which is thus the mean and the fastest. */
const duty: Pass<Name> = (x) => {
  const rollingRadius = x.pitchDiameter.times(x.sizeRatio.times(x.sizeRatio).subtractedFrom(1)).times(0.25);
  return {
    fastest: x.speed.times(rollingRadius),
    lineLoad: x.loadFactor.times(x.radialLoad).over(x.rollerCount.times(x.rollerLength)),
  };
};

const innerRace: Pass<Name> = (x, rows) => ({
  filmThickness: filmAt(x, rows, x.innerRadius, x.fastest, x.lineLoad),
  worstRadius: x.innerRadius,
  worstSpeed: x.fastest,
  worstLoad: x.lineLoad,
  contactPressure: hertzPressure(x.lineLoad, x.innerRadius, x.modulus),
});

const outerRace: Pass<Name> = (x, rows) => ({
  outerFilm: filmAt(x, rows, x.outerRadius, x.fastest, x.lineLoad),
});

export const bearingFilmKernel: Kernel = defineKernel({
  model: bearingFilm,
  cautions: FILM_CAUTIONS,
  constants: filmConstants,
  passes: [surfaces, lubricant, geometry, duty, innerRace, ...REGIME_PASSES, filmRatio],
  extras: [requiredViscosity, outerRace],
});
