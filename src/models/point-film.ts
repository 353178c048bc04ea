import { defineModel, invalid, quantity } from "./define-model.js";
import { contactModulus } from "./laws/contact.js";
import {
  cautionFilm,
  combinedRoughness,
  FILM_OUTPUTS,
  OIL_AND_SURFACES,
  PERFECTLY_SMOOTH,
} from "./laws/film.js";
import { hertzEllipse } from "./laws/hertz.js";
import { SMALL_SHARE } from "./laws/plausible.js";

/** Of the least film: it grows with this power of speed and of viscosity. */
const SPEED_POWER = 0.68;

export const pointFilm = defineModel({
  name: "point-film",
  summary: "Elastohydrodynamic oil film under a ball or a crowned roller",
  source: "Hamrock and Dowson (1977), Isothermal elastohydrodynamic lubrication of point contacts, part III",
  inputs: {
    radiusX1: quantity("mm", "Radius of body 1 in the rolling direction; negative if concave"),
    radiusY1: quantity("mm", "Radius of body 1 across it; else radiusX1", { optional: true }),
    radiusX2: quantity("mm", "Radius of body 2 in the rolling direction; else flat", { optional: true }),
    radiusY2: quantity("mm", "Radius of body 2 across it; else flat", { optional: true }),
    force: quantity("N", "Load on the contact", { above: 0 }),
    speed1: quantity("m/s", "Speed of surface 1 through the contact"),
    speed2: quantity("m/s", "Speed of surface 2 through the contact, positive in the same direction"),
    ...OIL_AND_SURFACES,
  },
  outputs: {
    halfWidthX: quantity("mm", "Half-width of Hertz's ellipse in the rolling direction"),
    halfWidthY: quantity("mm", "Half-width of Hertz's ellipse across it"),
    contactPressure: quantity("MPa", "Peak Hertz pressure"),
    approach: quantity("um", "How far the dry bodies approach each other"),
    filmThickness: quantity("um", "Least thickness of the film"),
    centralFilm: quantity("um", "Thickness of the film at the centre"),
    ...FILM_OUTPUTS,
  },
  evaluate(x, caution) {
    const curvatureX = 1 / x.radiusX1 + 1 / (x.radiusX2 ?? Infinity);
    const curvatureY = 1 / (x.radiusY1 ?? x.radiusX1) + 1 / (x.radiusY2 ?? Infinity);
    if (!Number.isFinite(curvatureX + curvatureY)) {
      return invalid("a radius is 0; for a flat body 2, leave its radius out");
    }
    if (!(curvatureX > 0 && curvatureY > 0)) {
      return invalid("there is no point contact: a concave body needs a convex one of a smaller radius");
    }
    const roughness = combinedRoughness(x);
    if (roughness === 0) return invalid(PERFECTLY_SMOOTH);

    const modulus = contactModulus(x.modulus1, x.poisson1, x.modulus2, x.poisson2);
    const { halfWidthX, halfWidthY, peakPressure, approach } = hertzEllipse(
      x.force,
      curvatureX,
      curvatureY,
      modulus,
    );
    const ellipticity = halfWidthY / halfWidthX;

    // The logarithms of U, G and W, in which E' is twice E*.
    const meanSpeed = Math.abs(x.speed1 + x.speed2) / 2;
    const speed = Math.log((x.viscosity * meanSpeed * curvatureX) / (2 * modulus));
    const materials = Math.log(2 * modulus * x.pressureViscosity);
    const load = Math.log((x.force * curvatureX * curvatureX) / (2 * modulus));
    const wideLeast = 3.63 * Math.exp(SPEED_POWER * speed + 0.49 * materials - 0.073 * load);
    const wideCentral = 2.69 * Math.exp(0.67 * speed + 0.53 * materials - 0.067 * load);
    const filmThickness = (wideLeast * -Math.expm1(-0.68 * ellipticity)) / curvatureX;
    const lambda = filmThickness / roughness;

    const fastest = Math.max(Math.abs(x.speed1), Math.abs(x.speed2));
    const smallerRadius = Math.min(Math.abs(x.radiusX1), Math.abs(x.radiusX2 ?? Infinity));
    cautionFilm(caution, x, filmThickness, peakPressure, fastest, SMALL_SHARE * smallerRadius);
    if (ellipticity < 1 - 1e-9) {
      caution("the contact is longer in the rolling direction than across it, beyond the formulas' range");
    }
    return {
      halfWidthX,
      halfWidthY,
      contactPressure: peakPressure,
      approach,
      filmThickness,
      centralFilm: (wideCentral * (1 - 0.61 * Math.exp(-0.73 * ellipticity))) / curvatureX,
      lambda,
      requiredViscosity: x.viscosity * Math.exp(Math.log(x.requiredLambda / lambda) / SPEED_POWER),
    };
  },
});
