import { defineModel, invalid, quantity } from "../define-model.js";
import {
  combinedRoughness,
  FILM_DEPARTURES,
  FILM_INPUTS,
  FILM_OUTPUTS,
  FILM_SOURCE,
  filmAt,
  filmLaw,
  type LineContact,
  leastFilm,
  PERFECTLY_SMOOTH,
} from "../laws/film.js";
import { isPointed, lengthening, reachOf } from "../laws/involute.js";
import { SMALL_SHARE } from "../laws/plausible.js";

/** The line of action. A point on it is given by its distance from the smaller wheel's base circle. */
interface Line {
  /** Between the two base circles. */
  length: number;
  smallSpeed: number;
  largeSpeed: number;
}

function contactAt(line: Line, position: number, lineLoad: number): LineContact {
  return {
    radius: (position * (line.length - position)) / line.length,
    meanSpeed: (line.smallSpeed * position + line.largeSpeed * (line.length - position)) / 2,
    lineLoad,
  };
}

export const gearFilm = defineModel({
  name: "gear-film",
  summary: "Elastohydrodynamic oil film between the teeth of two spur gears",
  source: FILM_SOURCE,
  departures: FILM_DEPARTURES,
  inputs: {
    module: quantity("mm", "Module, which is also the addendum before the shift", { above: 0 }),
    faceWidth: quantity("mm", "Width of the teeth in contact", { above: 0 }),
    pinionTeeth: quantity("", "Teeth of the pinion, body 1", { whole: true, above: 0 }),
    gearTeeth: quantity("", "Teeth of the gear, body 2", { whole: true, above: 0 }),
    pressureAngle: quantity("deg", "Pressure angle", { above: 0, below: 90, default: 20 }),
    pinionShift: quantity("", "Profile shift coefficient of the pinion", { default: 0, optional: true }),
    gearShift: quantity("", "Profile shift coefficient of the gear", { default: 0, optional: true }),
    torque: quantity("N*m", "Torque on the pinion", { above: 0 }),
    speed: quantity("rpm", "Speed of the pinion", { atLeast: 0 }),
    ...FILM_INPUTS,
    viscosity: {
      ...FILM_INPUTS.viscosity,
      description:
        "Dynamic viscosity at the teeth's bulk temperature, often tens of kelvin above the oil's; the lambda from it is not ISO/TS 6336-22's",
    },
  },
  outputs: {
    filmThickness: quantity("um", "Least film on the path of contact"),
    ...FILM_OUTPUTS,
    contactPressure: quantity("MPa", "Greatest Hertz pressure on the path of contact"),
    pitchFilm: quantity("um", "Film at the pitch point"),
    contactRatio: quantity("", "Mean number of tooth pairs in contact"),
    centreDistance: quantity("mm", "Distance between the axes, without backlash"),
  },
  evaluate(x, caution) {
    const pinion = { teeth: x.pinionTeeth, shift: x.pinionShift ?? 0 };
    const gear = { teeth: x.gearTeeth, shift: x.gearShift ?? 0 };
    const [small, large] = pinion.teeth <= gear.teeth ? [pinion, gear] : [gear, pinion];
    const isShifted = pinion.shift !== 0 || gear.shift !== 0;
    const sine = Math.sin(x.pressureAngle);
    const cosine = Math.sqrt(1 - sine * sine);
    const pressure = { angle: x.pressureAngle, sine, cosine };
    const stretch = lengthening(small, large, pressure);
    const line: Line = {
      length: (stretch * x.module * (small.teeth + large.teeth) * sine) / 2,
      smallSpeed: (x.speed * x.pinionTeeth) / small.teeth,
      largeSpeed: (x.speed * x.pinionTeeth) / large.teeth,
    };
    const root = line.length - x.module * reachOf(large, pressure);
    const tip = x.module * reachOf(small, pressure);
    if (isShifted && Number.isNaN(root + tip)) {
      return invalid("the shifts are too far below 0 for the teeth to mesh");
    }
    if (!(root > 0)) {
      return invalid("tip interference: the smaller wheel needs more teeth, or a larger pressure angle");
    }
    if (tip >= line.length) return invalid("tip interference: the larger wheel needs a larger shift");
    if (isPointed(small, pressure) || isPointed(large, pressure)) {
      const cause = isShifted ? "a shift or the pressure angle" : "the pressure angle";
      return invalid(`the teeth come to a point below their tip circle: ${cause} is too large`);
    }
    if (combinedRoughness(x) === 0) return invalid(PERFECTLY_SMOOTH);

    const basePitch = Math.PI * x.module * cosine;
    const contactRatio = (tip - root) / basePitch;
    if (contactRatio < 1) return invalid("the contact ratio is below 1: the teeth lose contact");
    const fewestPairs = Math.floor(contactRatio);
    const wholeLoad = (2 * x.torque) / (x.module * x.pinionTeeth * cosine * x.faceWidth);

    // Under one load, radius and film are log-concave along the line. So the worst point is at an end of the path, or
    // where a pair first or last has the larger share of the load. Without shifts it is on the side of the smaller
    // wheel's root.
    const endLoad = wholeLoad / (fewestPairs + 1);
    const handoverLoad = wholeLoad / fewestPairs;
    const span = fewestPairs * basePitch;
    const contacts = [contactAt(line, root, endLoad), contactAt(line, tip - span, handoverLoad)];
    if (isShifted) contacts.push(contactAt(line, tip, endLoad), contactAt(line, root + span, handoverLoad));
    const law = filmLaw(x);
    const fastest = Math.max(line.smallSpeed * tip, line.largeSpeed * (line.length - root));
    const film = leastFilm(x, law, contacts, { fastest, room: SMALL_SHARE * x.module }, caution);

    // Large shifts put the pitch point outside the path of contact. Its film is then that of a single pair.
    const pitch = (stretch * x.module * small.teeth * sine) / 2;
    const pitchPairs = 1 + Math.floor((pitch - root) / basePitch) + Math.floor((tip - pitch) / basePitch);
    return Object.assign(film, {
      pitchFilm: filmAt(law, contactAt(line, pitch, wholeLoad / Math.max(1, pitchPairs))),
      contactRatio,
      centreDistance: (x.module * (small.teeth + large.teeth) * Math.hypot(cosine, stretch * sine)) / 2,
    });
  },
});
