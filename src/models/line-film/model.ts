import { defineModel, invalid, quantity } from "../define-model.js";
import {
  combinedRoughness,
  FILM_CAUTIONS,
  FILM_DEPARTURES,
  FILM_INPUTS,
  FILM_OUTPUTS,
  FILM_SOURCE,
  filmLaw,
  leastFilm,
  PERFECTLY_SMOOTH,
} from "../laws/film.js";
import { hertzHalfWidth } from "../laws/hertz.js";
import { SMALL_SHARE } from "../laws/plausible.js";

/** In the order in which they are raised. */
export const LINE_FILM_CAUTIONS = {
  ...FILM_CAUTIONS,
  wideContact: "the contact's half-width is over a third of the smaller radius, too wide for Hertz",
};

export const lineFilm = defineModel({
  name: "line-film",
  summary: "Elastohydrodynamic oil film between two cylinders",
  source: FILM_SOURCE,
  departures: FILM_DEPARTURES,
  inputs: {
    radius1: quantity("mm", "Radius of body 1; negative if concave"),
    radius2: quantity("mm", "Radius of body 2; negative if concave"),
    speed1: quantity("m/s", "Speed of surface 1 through the contact"),
    speed2: quantity("m/s", "Speed of surface 2 through the contact, positive in the same direction"),
    lineLoad: quantity("N/mm", "Load on each unit of the contact's length", { above: 0 }),
    ...FILM_INPUTS,
  },
  outputs: {
    filmThickness: quantity("um", "Least thickness of the film; by grubin and moes, the central one"),
    ...FILM_OUTPUTS,
    contactPressure: quantity("MPa", "Peak Hertz pressure"),
  },
  evaluate(x, caution) {
    if (x.radius1 === 0 || x.radius2 === 0)
      return invalid("a radius is 0; for a flat, give a very large one");
    const curvature = 1 / x.radius1 + 1 / x.radius2;
    if (!(curvature > 0)) {
      return invalid("there is no line contact: a concave body needs a convex one of a smaller radius");
    }
    if (combinedRoughness(x) === 0) return invalid(PERFECTLY_SMOOTH);

    const law = filmLaw(x);
    const meanSpeed = Math.abs(x.speed1 + x.speed2) / 2;
    const contact = { radius: 1 / curvature, meanSpeed, lineLoad: x.lineLoad };
    const fastest = Math.max(Math.abs(x.speed1), Math.abs(x.speed2));
    const smallerRadius = Math.min(Math.abs(x.radius1), Math.abs(x.radius2));
    // Inside a concave body, the sum of the radii is the radial clearance.
    const room = Math.min(SMALL_SHARE * smallerRadius, Math.abs(x.radius1 + x.radius2));
    const film = leastFilm(x, law, [contact], { fastest, room }, caution);
    if (hertzHalfWidth(x.lineLoad, curvature, law.modulus) > smallerRadius / 3) {
      caution(LINE_FILM_CAUTIONS.wideContact);
    }
    return film;
  },
});
