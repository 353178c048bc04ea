// What line-film, gear-film and bearing-film share.
import { risingRoot } from "../../numeric/calculus/rising-root.js";
import { type Caution, choice, type InputValues, quantity } from "../define-model.js";
import { contactModulus } from "./contact.js";
import { hertzPressure } from "./hertz.js";
import { logMoesFilm, type MoesNumbers, REGIME_WIDTH, regimeRatio } from "./moes.js";
import { elasticLimit, NOT_ELASTIC } from "./plausible.js";

/** h/ρ = factor·G^materials·U^speed·W^load: Spałek's eq. 2 and Table 1, and Dowson's formula of 1967. */
export const FORMULAS = {
  grubin: { factor: 1.95, materials: 0.73, speed: 0.73, load: -0.091 },
  "dowson-higginson": { factor: 1.6, materials: 0.6, speed: 0.7, load: -0.13 },
  "krzeminski-freda": { factor: 1.63, materials: 0.61, speed: 0.7, load: -0.12 },
  dowson: { factor: 2.65, materials: 0.54, speed: 0.7, load: -0.13 },
};

export const FILM_SOURCE =
  "Spałek, Problems of the friction pair surface longevity of mining machines in the view of the EHD lubrication theory";

export const FILM_DEPARTURES: readonly string[] = [
  "The entraining speed is the mean of the two surface speeds, to which the formulas were fitted. The paper's sum overstates the film by 62 %; speedBasis: sum gives it.",
  "requiredViscosity takes the place of the paper's nomograms.",
  "The dowson and moes formulas are not in the paper.",
];

export const OIL_AND_SURFACES = {
  viscosity: quantity("Pa*s", "Dynamic viscosity of the oil as it enters the contact", { above: 0 }),
  pressureViscosity: quantity("1/GPa", "Pressure-viscosity coefficient of the oil, α", { above: 0 }),
  roughness1: quantity("um", "Root-mean-square roughness of body 1", { atLeast: 0 }),
  roughness2: quantity("um", "Root-mean-square roughness of body 2", { atLeast: 0 }),
  modulus1: quantity("GPa", "Young's modulus of body 1", { above: 0, default: 210 }),
  modulus2: quantity("GPa", "Young's modulus of body 2", { above: 0, default: 210 }),
  poisson1: quantity("", "Poisson's ratio of body 1", { above: -1, atMost: 0.5, default: 0.3 }),
  poisson2: quantity("", "Poisson's ratio of body 2", { above: -1, atMost: 0.5, default: 0.3 }),
  requiredLambda: quantity("", "Film ratio that requiredViscosity reaches", { above: 0, default: 3 }),
};

export const FILM_INPUTS = {
  ...OIL_AND_SURFACES,
  formula: choice(
    [...(Object.keys(FORMULAS) as (keyof typeof FORMULAS)[]), "moes"],
    "Film thickness formula",
    {
      default: "dowson-higginson",
    },
  ),
  speedBasis: choice(["mean", "sum"], "The mean of the surface speeds, or the paper's sum", {
    default: "mean",
  }),
};

export const FILM_OUTPUTS = {
  lambda: quantity("", "filmThickness over the combined roughness; below 1 boundary, above 3 full film"),
  requiredViscosity: quantity("Pa*s", "Viscosity that gives requiredLambda, at the same pressureViscosity"),
};

type OilAndSurfaces = InputValues<typeof OIL_AND_SURFACES>;
export type FilmInputs = InputValues<typeof FILM_INPUTS>;

/** One oil between one pair of materials, by one formula. */
export interface FilmLaw {
  /** None for Moes's film, which is no power law. */
  formula?: (typeof FORMULAS)[keyof typeof FORMULAS];
  /** E*; the formulas take twice this. */
  modulus: number;
  /** ln G. Powers are summed as logarithms, since Math.pow costs as much as the rest of a row. */
  logMaterials: number;
  /** U for a mean speed and a radius of 1. */
  speedScale: number;
  /** W for a line load and a radius of 1. */
  loadScale: number;
}

export function filmLaw(x: FilmInputs): FilmLaw {
  const modulus = contactModulus(x.modulus1, x.poisson1, x.modulus2, x.poisson2);
  const loadScale = 0.5 / modulus;
  return {
    formula: x.formula === "moes" ? undefined : FORMULAS[x.formula],
    modulus,
    logMaterials: Math.log(2 * modulus * x.pressureViscosity),
    speedScale: (x.speedBasis === "sum" ? 2 : 1) * x.viscosity * loadScale,
    loadScale,
  };
}

export interface LineContact {
  /** The reciprocal of the sum of the curvatures. */
  radius: number;
  meanSpeed: number;
  lineLoad: number;
}

/** M = W/√(2U) and L = G·(2U)^¼; `logScale` is that of √(2U). */
function moesNumbers(law: FilmLaw, contact: LineContact): MoesNumbers & { logScale: number } {
  const logScale = Math.log((2 * law.speedScale * contact.meanSpeed) / contact.radius) / 2;
  const logLoad = Math.log((law.loadScale * contact.lineLoad) / contact.radius);
  return { load: logLoad - logScale, lubricant: law.logMaterials + logScale / 2, logScale };
}

export function filmAt(law: FilmLaw, contact: LineContact): number {
  const { radius, meanSpeed, lineLoad } = contact;
  if (!law.formula) {
    const numbers = moesNumbers(law, contact);
    return numbers.logScale === -Infinity ? 0 : radius * Math.exp(logMoesFilm(numbers) + numbers.logScale);
  }
  const { factor, materials, speed, load } = law.formula;
  const logSpeed = Math.log((law.speedScale * meanSpeed) / radius);
  const logLoad = Math.log((law.loadScale * lineLoad) / radius);
  return factor * radius * Math.exp(materials * law.logMaterials + speed * logSpeed + load * logLoad);
}

export const PERFECTLY_SMOOTH = "roughness1 and roughness2 are both 0, so the film ratio has no meaning";

export function combinedRoughness(x: OilAndSurfaces): number {
  return Math.sqrt(x.roughness1 * x.roughness1 + x.roughness2 * x.roughness2);
}

/** The viscosity at which the least of these contacts' films has `requiredLambda`. It acts as the speed does. */
function viscosityFor(x: FilmInputs, law: FilmLaw, lambda: number, contacts: LineContact[]): number {
  const shortfall = Math.log(x.requiredLambda / lambda);
  if (law.formula) return x.viscosity * Math.exp(shortfall / law.formula.speed);
  if (lambda === 0) return Infinity;
  const requiredFilm = x.requiredLambda * combinedRoughness(x);
  const residual = (logGain: number): number => {
    const thicker = { ...law, speedScale: law.speedScale * Math.exp(logGain) };
    return Math.log(Math.min(...contacts.map((contact) => filmAt(thicker, contact))) / requiredFilm);
  };
  return x.viscosity * Math.exp(risingRoot(residual, shortfall / 0.7, 0.7));
}

export const HIGHEST_PRESSURE = 2e9;
export const HIGHEST_SPEED = 15;

/** In the order in which they are raised. */
export const FILM_CAUTIONS = {
  regime:
    "the contact is too soft or too lightly loaded for this formula; formula: moes holds in all regimes",
  highPressure: "the contact pressure is above 2 GPa, beyond the range of the film formulas",
  highSpeed: "a surface speed is above 15 m/s: the formulas are isothermal, and overstate the film",
  noFilm: "no oil is drawn into the contact, so no viscosity gives a film",
  notElastic: NOT_ELASTIC,
  thickFilm:
    "the film is too thick for the size of the parts or the gap between them, so the formulas do not hold",
};

/** `fastest` is the highest speed of a surface through the contact, and `room` the thickest film that could be. */
export function cautionFilm(
  caution: Caution,
  x: OilAndSurfaces,
  film: number,
  pressure: number,
  fastest: number,
  room: number,
): void {
  if (pressure > HIGHEST_PRESSURE) caution(FILM_CAUTIONS.highPressure);
  if (fastest > HIGHEST_SPEED) {
    caution(FILM_CAUTIONS.highSpeed);
  }
  if (film === 0) caution(FILM_CAUTIONS.noFilm);
  if (pressure > elasticLimit(Math.min(x.modulus1, x.modulus2))) caution(FILM_CAUTIONS.notElastic);
  if (film > room) caution(FILM_CAUTIONS.thickFilm);
}

export interface LeastFilm {
  filmThickness: number;
  lambda: number;
  requiredViscosity: number;
  contactPressure: number;
}

/** The least film and the greatest pressure among some contacts, with the cautions of `cautionFilm` and of the regime. */
export function leastFilm(
  x: FilmInputs,
  law: FilmLaw,
  contacts: LineContact[],
  { fastest, room }: { fastest: number; room: number },
  caution: Caution,
): LeastFilm {
  let thinnest = contacts[0];
  let filmThickness = Infinity;
  let contactPressure = 0;
  for (const contact of contacts) {
    const film = filmAt(law, contact);
    if (film < filmThickness) thinnest = contact;
    filmThickness = Math.min(filmThickness, film);
    contactPressure = Math.max(
      contactPressure,
      hertzPressure(contact.lineLoad, 1 / contact.radius, law.modulus),
    );
  }
  const hasRegime = law.formula !== undefined && thinnest.meanSpeed !== 0;
  if (hasRegime && Math.abs(regimeRatio(moesNumbers(law, thinnest)) - 1) > REGIME_WIDTH)
    caution(FILM_CAUTIONS.regime);
  cautionFilm(caution, x, filmThickness, contactPressure, fastest, room);
  const lambda = filmThickness / combinedRoughness(x);
  return {
    filmThickness,
    lambda,
    requiredViscosity: viscosityFor(x, law, lambda, contacts),
    contactPressure,
  };
}
