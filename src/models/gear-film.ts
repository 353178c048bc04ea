import { defineModel, invalid, quantity } from "./define-model.js";
import {
  cautionFilm,
  combinedRoughness,
  FILM_DEPARTURES,
  FILM_INPUTS,
  FILM_OUTPUTS,
  FILM_SOURCE,
  filmAt,
  filmLaw,
  PERFECTLY_SMOOTH,
  viscosityFor,
} from "./laws/film.js";
import { hertzPressure } from "./laws/hertz.js";
import { SMALL_SHARE } from "./laws/plausible.js";

/** From a wheel's base circle to its tip circle, along the line of action, in modules. */
function reachOf(teeth: number, sine: number): number {
  const toPitchPoint = (teeth * sine) / 2;
  return Math.sqrt(toPitchPoint * toPitchPoint + teeth + 1);
}

/** The flanks of a tooth meet below its tip circle. */
function isPointed(teeth: number, pressureAngle: number, sine: number, cosine: number): boolean {
  // Up to 30°, a wheel with so few teeth has already failed by interference.
  if (sine <= 0.5) return false;
  const tipTangent = (2 * reachOf(teeth, sine)) / (teeth * cosine);
  const involuteGain = tipTangent - Math.atan(tipTangent) - (sine / cosine - pressureAngle);
  return involuteGain > Math.PI / (2 * teeth);
}

/** The line of action. A point on it is given by its distance from the smaller wheel's base circle. */
interface Line {
  /** Between the two base circles. */
  length: number;
  smallSpeed: number;
  largeSpeed: number;
}

function radiusAt(line: Line, position: number): number {
  return (position * (line.length - position)) / line.length;
}

function meanSpeedAt(line: Line, position: number): number {
  return (line.smallSpeed * position + line.largeSpeed * (line.length - position)) / 2;
}

export const gearFilm = defineModel({
  name: "gear-film",
  summary: "Elastohydrodynamic oil film between the teeth of two spur gears",
  source: FILM_SOURCE,
  departures: FILM_DEPARTURES,
  inputs: {
    module: quantity("mm", "Module, which is also the addendum", { above: 0 }),
    faceWidth: quantity("mm", "Width of the teeth in contact", { above: 0 }),
    pinionTeeth: quantity("", "Teeth of the pinion, body 1", { whole: true, above: 0 }),
    gearTeeth: quantity("", "Teeth of the gear, body 2", { whole: true, above: 0 }),
    pressureAngle: quantity("deg", "Pressure angle", { above: 0, below: 90, default: 20 }),
    torque: quantity("N*m", "Torque on the pinion", { above: 0 }),
    speed: quantity("rpm", "Speed of the pinion", { atLeast: 0 }),
    ...FILM_INPUTS,
  },
  outputs: {
    filmThickness: quantity("um", "Least film on the path of contact"),
    ...FILM_OUTPUTS,
    contactPressure: quantity("MPa", "Greatest Hertz pressure on the path of contact"),
    pitchFilm: quantity("um", "Film at the pitch point"),
    contactRatio: quantity("", "Mean number of tooth pairs in contact"),
  },
  evaluate(x, caution) {
    const smallTeeth = Math.min(x.pinionTeeth, x.gearTeeth);
    const largeTeeth = Math.max(x.pinionTeeth, x.gearTeeth);
    const sine = Math.sin(x.pressureAngle);
    const cosine = Math.sqrt(1 - sine * sine);
    const line: Line = {
      length: (x.module * (smallTeeth + largeTeeth) * sine) / 2,
      smallSpeed: (x.speed * x.pinionTeeth) / smallTeeth,
      largeSpeed: (x.speed * x.pinionTeeth) / largeTeeth,
    };
    const root = line.length - x.module * reachOf(largeTeeth, sine);
    const tip = x.module * reachOf(smallTeeth, sine);
    if (!(root > 0)) {
      return invalid("tip interference: the smaller wheel needs more teeth, or a larger pressure angle");
    }
    if (isPointed(smallTeeth, x.pressureAngle, sine, cosine)) {
      return invalid("the teeth come to a point below their tip circle: the pressure angle is too large");
    }
    const roughness = combinedRoughness(x);
    if (roughness === 0) return invalid(PERFECTLY_SMOOTH);

    const basePitch = Math.PI * x.module * cosine;
    const contactRatio = (tip - root) / basePitch;
    const fewestPairs = Math.floor(contactRatio);
    const wholeLoad = (2 * x.torque) / (x.module * x.pinionTeeth * cosine * x.faceWidth);

    // Under one load, radius and film are log-concave along the line, and least towards the smaller wheel's root.
    // So the worst point is where contact begins there, or else where a pair first has the larger share of the load.
    const handover = tip - fewestPairs * basePitch;
    const rootLoad = wholeLoad / (fewestPairs + 1);
    const handoverLoad = wholeLoad / fewestPairs;
    const law = filmLaw(x);
    const rootRadius = radiusAt(line, root);
    const handoverRadius = radiusAt(line, handover);
    let filmThickness = filmAt(law, rootRadius, meanSpeedAt(line, root), rootLoad);
    // In every formula a quarter more radius outweighs twice the load, so most gears need no second look.
    if (handoverRadius < 1.25 * rootRadius) {
      const handoverFilm = filmAt(law, handoverRadius, meanSpeedAt(line, handover), handoverLoad);
      filmThickness = Math.min(filmThickness, handoverFilm);
    }
    const contactPressure = Math.max(
      hertzPressure(rootLoad, 1 / rootRadius, law.modulus),
      hertzPressure(handoverLoad, 1 / handoverRadius, law.modulus),
    );

    const pitch = (x.module * smallTeeth * sine) / 2;
    const pitchPairs = 1 + Math.floor((pitch - root) / basePitch) + Math.floor((tip - pitch) / basePitch);
    const lambda = filmThickness / roughness;
    const fastest = Math.max(line.smallSpeed * tip, line.largeSpeed * (line.length - root));
    cautionFilm(caution, x, filmThickness, contactPressure, fastest, SMALL_SHARE * x.module);
    return {
      filmThickness,
      lambda,
      requiredViscosity: viscosityFor(x, law, lambda),
      contactPressure,
      pitchFilm: filmAt(law, radiusAt(line, pitch), meanSpeedAt(line, pitch), wholeLoad / pitchPairs),
      contactRatio,
    };
  },
});
