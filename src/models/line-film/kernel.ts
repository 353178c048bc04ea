// The equations of ../line-film.ts.
import { reciprocal } from "../../numeric/simd/elementary.js";
import { max, min } from "../../numeric/simd/select.js";
import { hertzPressure } from "../kernels/contact.js";
import { filmAt, filmConstants, filmRatio, lubricant, requiredViscosity, surfaces } from "../kernels/film.js";
import { defineKernel, type Kernel } from "../kernels/kernel.js";
import type { NamesOf, Pass } from "../kernels/passes.js";
import { REGIME_PASSES, type RegimeName } from "../kernels/regime.js";
import { SMALL_SHARE } from "../laws/plausible.js";
import { LINE_FILM_CAUTIONS, lineFilm } from "./model.js";

type Name = NamesOf<typeof lineFilm> | RegimeName | "radius" | "smallerRadius" | "meanSpeed";

const geometry: Pass<Name> = (x, rows) => {
  const radius = reciprocal(reciprocal(x.radius1).plus(reciprocal(x.radius2)));
  rows.requireModerate(radius);
  const smallerRadius = min(x.radius1.abs(), x.radius2.abs());
  const room = min(smallerRadius.times(SMALL_SHARE), x.radius1.plus(x.radius2).abs());
  return { radius, smallerRadius, room };
};

const speeds: Pass<Name> = ({ speed1, speed2 }) => ({
  meanSpeed: speed1.plus(speed2).abs().times(0.5),
  fastest: max(speed1.abs(), speed2.abs()),
});

const film: Pass<Name> = (x, rows) => ({
  filmThickness: filmAt(x, rows, x.radius, x.meanSpeed, x.lineLoad),
  worstRadius: x.radius,
  worstSpeed: x.meanSpeed,
  worstLoad: x.lineLoad,
  contactPressure: hertzPressure(x.lineLoad, x.radius, x.modulus),
});

/** Hertz's half-width is 2·ρ·p/E*. */
const width: Pass<Name> = (x, rows) => {
  const halfWidth = x.radius.times(x.contactPressure).times(2).over(x.modulus);
  rows.caution(LINE_FILM_CAUTIONS.wideContact, rows.exceeds(halfWidth, x.smallerRadius.times(1 / 3)));
  return {};
};

export const lineFilmKernel: Kernel = defineKernel({
  model: lineFilm,
  cautions: LINE_FILM_CAUTIONS,
  constants: filmConstants,
  passes: [surfaces, lubricant, geometry, speeds, film, ...REGIME_PASSES, filmRatio, width],
  extras: [requiredViscosity],
});
