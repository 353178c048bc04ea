// The law of laws/film.ts, on columns: what the three film kernels share.
import { exp, log, reciprocal } from "../../numeric/simd/elementary.js";
import type { Lanes } from "../../numeric/simd/lanes.js";
import { min } from "../../numeric/simd/select.js";
import {
  FILM_CAUTIONS,
  type FILM_OUTPUTS,
  type FilmInputs,
  FORMULAS,
  HIGHEST_PRESSURE,
  HIGHEST_SPEED,
} from "../laws/film.js";
import { contactModulus, elasticLimit } from "./contact.js";
import type { Pass } from "./passes.js";
import type { RowJudge } from "./row-judge.js";

type Constant = "factor" | "materialsPower" | "speedPower" | "loadPower" | "speedMultiple";
type Law = "modulus" | "loadScale" | "roughness" | "materialsTerm";
/** What each kernel's own passes must give. `fastest` and `room` are as in `cautionFilm`. */
type Contact = "filmThickness" | "contactPressure" | "fastest" | "room";
export type FilmName = keyof FilmInputs | keyof typeof FILM_OUTPUTS | Constant | Law | Contact;

/** Moes's film is left to `evaluate`. */
export function filmConstants(x: FilmInputs): Record<Constant, number> | undefined {
  if (x.formula === "moes") return undefined;
  const { factor, materials, speed, load } = FORMULAS[x.formula];
  const speedMultiple = x.speedBasis === "sum" ? 2 : 1;
  return { factor, materialsPower: materials, speedPower: speed, loadPower: load, speedMultiple };
}

export const surfaces: Pass<FilmName> = (x, rows) => {
  const modulus = contactModulus(x.modulus1, x.poisson1, x.modulus2, x.poisson2);
  const roughness = x.roughness1.times(x.roughness1).plus(x.roughness2.times(x.roughness2)).sqrt();
  rows.requireModerate(modulus, roughness, x.requiredLambda);
  return { modulus, roughness, loadScale: reciprocal(modulus.times(2)) };
};

/** The logarithm of G^materials. */
export const lubricant: Pass<FilmName> = (x, rows) => {
  const materialsGroup = x.modulus.times(2).times(x.pressureViscosity);
  rows.requireModerate(materialsGroup);
  return { materialsTerm: log(materialsGroup).times(x.materialsPower) };
};

/** h/ρ = factor·G^materials·U^speed·W^load. A row in which no oil is drawn in is left to `evaluate`. */
export function filmAt(
  x: Record<FilmName, Lanes>,
  rows: RowJudge,
  radius: Lanes,
  meanSpeed: Lanes,
  lineLoad: Lanes,
): Lanes {
  const scale = x.loadScale.over(radius);
  const speedGroup = x.viscosity.times(x.speedMultiple).times(meanSpeed).times(scale);
  const loadGroup = lineLoad.times(scale);
  rows.requireModerate(speedGroup, loadGroup);
  const speedTerm = log(speedGroup).times(x.speedPower);
  const loadTerm = log(loadGroup).times(x.loadPower);
  return exp(x.materialsTerm.plus(speedTerm).plus(loadTerm)).times(x.factor.times(radius));
}

export const filmRatio: Pass<FilmName> = (x, rows) => {
  const lambda = x.filmThickness.over(x.roughness);
  rows.requireModerate(lambda, x.contactPressure);
  rows.caution(FILM_CAUTIONS.highPressure, rows.exceeds(x.contactPressure, HIGHEST_PRESSURE));
  rows.caution(FILM_CAUTIONS.highSpeed, rows.exceeds(x.fastest, HIGHEST_SPEED));
  const softerLimit = elasticLimit(min(x.modulus1, x.modulus2));
  rows.caution(FILM_CAUTIONS.notElastic, rows.exceeds(x.contactPressure, softerLimit));
  rows.caution(FILM_CAUTIONS.thickFilm, rows.exceeds(x.filmThickness, x.room));
  return { lambda };
};

/** The film grows with the viscosity as it does with the speed. */
export const requiredViscosity: Pass<FilmName> = (x) => {
  const shortfall = log(x.requiredLambda.over(x.lambda));
  return { requiredViscosity: x.viscosity.times(exp(shortfall.over(x.speedPower))) };
};
