// The equations of ../line-film.ts.
import { reciprocal } from "../../numeric/simd/elementary.js";
import { max } from "../../numeric/simd/select.js";
import { FILM_CAUTIONS } from "../laws/film.js";
import { lineFilm } from "../line-film.js";
import { hertzPressure } from "./contact.js";
import {
  type FilmName,
  filmAt,
  filmConstants,
  filmRatio,
  lubricant,
  requiredViscosity,
  surfaces,
} from "./film.js";
import { defineKernel, type Kernel } from "./kernel.js";
import type { NamesOf, Pass } from "./passes.js";

type Name = NamesOf<typeof lineFilm> | FilmName | "radius" | "meanSpeed";

const geometry: Pass<Name> = (x, rows) => {
  const radius = reciprocal(reciprocal(x.radius1).plus(reciprocal(x.radius2)));
  rows.requireModerate(radius);
  return { radius };
};

const speeds: Pass<Name> = ({ speed1, speed2 }) => ({
  meanSpeed: speed1.plus(speed2).abs().times(0.5),
  fastest: max(speed1.abs(), speed2.abs()),
});

const film: Pass<Name> = (x, rows) => ({
  filmThickness: filmAt(x, rows, x.radius, x.meanSpeed, x.lineLoad),
  contactPressure: hertzPressure(x.lineLoad, x.radius, x.modulus),
});

export const lineFilmKernel: Kernel = defineKernel({
  model: lineFilm,
  cautions: FILM_CAUTIONS,
  constants: filmConstants,
  passes: [surfaces, lubricant, geometry, speeds, film, filmRatio],
  extras: [requiredViscosity],
});
