import { defineModel, invalid, quantity } from "../define-model.js";
import {
  combinedRoughness,
  FILM_DEPARTURES,
  FILM_INPUTS,
  FILM_OUTPUTS,
  FILM_SOURCE,
  filmAt,
  filmLaw,
  leastFilm,
  PERFECTLY_SMOOTH,
} from "../laws/film.js";
import { SMALL_SHARE } from "../laws/plausible.js";

export const bearingFilm = defineModel({
  name: "bearing-film",
  summary: "Elastohydrodynamic oil film in a cylindrical roller bearing",
  source: FILM_SOURCE,
  departures: FILM_DEPARTURES,
  inputs: {
    pitchDiameter: quantity("mm", "Diameter of the circle through the rollers' axes", { above: 0 }),
    rollerDiameter: quantity("mm", "Diameter of a roller", { above: 0 }),
    rollerLength: quantity("mm", "Length of a roller that carries load", { above: 0 }),
    rollerCount: quantity("", "Number of rollers", { whole: true, atLeast: 3 }),
    radialLoad: quantity("N", "Radial load on the bearing", { above: 0 }),
    speed: quantity("rpm", "Speed of the inner ring; the outer one stands", { atLeast: 0 }),
    loadFactor: quantity("", "Load on the heaviest roller, over radialLoad/rollerCount", {
      above: 0,
      default: 4.6,
    }),
    ...FILM_INPUTS,
  },
  outputs: {
    filmThickness: quantity("um", "Film between the heaviest roller and the inner race"),
    ...FILM_OUTPUTS,
    contactPressure: quantity("MPa", "Peak Hertz pressure, on the inner race"),
    outerFilm: quantity("um", "Film between the heaviest roller and the outer race"),
  },
  evaluate(x, caution) {
    const sizeRatio = x.rollerDiameter / x.pitchDiameter;
    if (sizeRatio >= 1)
      return invalid("rollerDiameter must be below pitchDiameter, or there is no inner ring");
    // The margin lets a full complement, whose rollers just touch, through the rounding of the sine.
    if (sizeRatio > Math.sin(Math.PI / x.rollerCount) * (1 + 1e-12)) {
      return invalid("the rollers overlap: so many of this diameter do not fit on the pitch circle");
    }
    if (combinedRoughness(x) === 0) return invalid(PERFECTLY_SMOOTH);

    // In pure rolling, roller and races all pass through the contacts at this speed, as the cage sees it.
    const rollingSpeed = (x.speed * x.pitchDiameter * (1 - sizeRatio * sizeRatio)) / 4;
    const lineLoad = (x.loadFactor * x.radialLoad) / (x.rollerCount * x.rollerLength);
    const innerRadius = (x.rollerDiameter / 2) * (1 - sizeRatio);
    const outerRadius = (x.rollerDiameter / 2) * (1 + sizeRatio);

    const law = filmLaw(x);
    const inner = { radius: innerRadius, meanSpeed: rollingSpeed, lineLoad };
    const room = (SMALL_SHARE * x.rollerDiameter) / 2;
    const film = leastFilm(x, law, [inner], { fastest: rollingSpeed, room }, caution);
    return Object.assign(film, { outerFilm: filmAt(law, { ...inner, radius: outerRadius }) });
  },
});
