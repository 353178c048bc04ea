import { risingRoot } from "../numeric/calculus/rising-root.js";
import { RATING_LIFE } from "./bearing-life.js";
import { defineModel, invalid, quantity } from "./define-model.js";
import { contactModulus } from "./laws/contact.js";
import { hertzEllipse } from "./laws/hertz.js";
import { mostRollers } from "./roller-screw/model.js";

/** Far more than any nut has. It bounds the work of a row. */
const MOST_THREADS = 10_000;

/** The threads of a nut. A thread's deflection is its load to the power 2/3, both relative to an evenly shared load. */
interface Threads {
  count: number;
  /** How much screw and nut stretch over one pitch, under a load of 1. */
  stretch: number;
}

interface Sharing {
  firstLoad: number;
  totalLoad: number;
}

/** Walks from the least loaded thread to the first, so that every step adds and nothing cancels. */
function shareFrom({ count, stretch }: Threads, lastDeflection: number): Sharing {
  let deflection = lastDeflection;
  let firstLoad = 0;
  let totalLoad = 0;
  for (let thread = 0; thread < count && totalLoad < Infinity; thread++) {
    deflection += stretch * totalLoad;
    firstLoad = deflection * Math.sqrt(deflection);
    totalLoad += firstLoad;
  }
  return { firstLoad, totalLoad };
}

/** The sharing in which one of the two loads has this value. `evenLoad` is a thread's load if nothing stretched. */
function shareWith(threads: Threads, known: keyof Sharing, value: number, evenLoad: number): Sharing {
  const residual = (logLast: number): number =>
    Math.log(shareFrom(threads, Math.exp(logLast))[known] / value);
  return shareFrom(threads, Math.exp(risingRoot(residual, (2 / 3) * Math.log(evenLoad), 1.5)));
}

/** In the order in which they are raised. */
const LOAD_CAUTIONS = {
  pressure: "screwPressure exceeds allowedPressure: the threads dent",
  flank: "the contact is longer than the flank, so the true pressure is higher than Hertz's",
};

export const rollerScrewLoad = defineModel({
  name: "roller-screw-load",
  summary: "Load sharing, contact pressure, static capacity and rated life of a roller screw's threads",
  source: "Hertz's contact at each thread, between a screw and a nut that stretch as bars",
  inputs: {
    axialLoad: quantity("N", "Axial load on the nut", { atLeast: 0 }),
    screwDiameter: quantity("mm", "Mean diameter of the screw", { above: 0 }),
    diameterRatio: quantity("", "Screw diameter over roller diameter, k", { above: 0 }),
    pitch: quantity("mm", "Axial pitch of the threads", { above: 0 }),
    flankAngle: quantity("deg", "Half the thread's profile angle", { above: 0, below: 90, default: 45 }),
    rollers: quantity("", "Number of rollers", { whole: true, above: 0 }),
    nutLength: quantity("mm", "Threaded length of the nut", { above: 0 }),
    nutOuterDiameter: quantity("mm", "Outer diameter of the nut", { above: 0 }),
    modulus: quantity("GPa", "Young's modulus of all parts", { above: 0, default: 210 }),
    poisson: quantity("", "Poisson's ratio of all parts", { above: -1, atMost: 0.5, default: 0.3 }),
    allowedPressure: quantity("MPa", "Contact pressure at the static capacity", { above: 0, default: 4200 }),
    dynamicRating: quantity("kN", "The maker's dynamic load rating, C", { above: 0, optional: true }),
  },
  outputs: {
    loadFactor: quantity("", "Load on the first thread, over the mean"),
    threadForce: quantity("N", "Normal force on one contact of the first thread"),
    screwPressure: quantity("MPa", "Peak Hertz pressure there, on the screw"),
    nutPressure: quantity("MPa", "Peak Hertz pressure there, in the nut"),
    deflection: quantity("um", "Axial give of the first thread's two contacts"),
    staticCapacity: quantity("kN", "Axial load that first reaches allowedPressure or a flankUse of 1"),
    flankUse: quantity("", "Length of the first thread's longer contact, over that of the flank"),
    ratedLife: quantity("rev", "Life that 90 % of screws reach", { needs: "dynamicRating" }),
  },
  limits: {
    pressure: { require: "screwPressure <= allowedPressure", caution: LOAD_CAUTIONS.pressure },
    flank: { require: "flankUse <= 1", caution: LOAD_CAUTIONS.flank },
  },
  evaluate(x, caution) {
    const screwRadius = x.screwDiameter / 2;
    const rollerRadius = screwRadius / x.diameterRatio;
    const nutRadius = screwRadius + 2 * rollerRadius;
    const outerRadius = x.nutOuterDiameter / 2;
    const tipRadius = rollerRadius + x.pitch / (4 * Math.tan(x.flankAngle));
    if (x.rollers > mostRollers(tipRadius, screwRadius + rollerRadius)) {
      return invalid("the rollers do not fit round the screw: their threads touch");
    }
    // The margins keep rounding from deciding a wall of 0, or a length of exactly so many pitches.
    if (outerRadius <= nutRadius * (1 + 1e-12)) {
      return invalid(
        "the nut has no wall: nutOuterDiameter must exceed the screw's and two rollers' diameters",
      );
    }
    const count = Math.floor(x.nutLength / x.pitch + 1e-9);
    if (count < 1) return invalid("nutLength is less than one pitch");
    if (count > MOST_THREADS) return invalid(`nutLength is more than ${MOST_THREADS} pitches`);

    // The contacts under an evenly shared load. Pressures and lengths grow with its cube root, and approaches with the square of that.
    const sine = Math.sin(x.flankAngle);
    const cosine = Math.cos(x.flankAngle);
    // The capacity is the same from any load, so without one it is found from 1 N.
    const isLoaded = x.axialLoad > 0;
    const evenLoad = (isLoaded ? x.axialLoad : 1) / count;
    const evenForce = evenLoad / (x.rollers * cosine);
    const modulus = contactModulus(x.modulus, x.poisson, x.modulus, x.poisson);
    const alongFlank = sine / rollerRadius;
    const onScrew = hertzEllipse(evenForce, alongFlank, alongFlank + sine / screwRadius, modulus);
    const inNut = hertzEllipse(evenForce, alongFlank, alongFlank - sine / nutRadius, modulus);
    const evenDeflection = (onScrew.approach + inNut.approach) / cosine;
    const flankLength = x.pitch / (2 * sine);
    const evenFlankUse = (2 * Math.max(onScrew.halfWidthX, inNut.halfWidthX)) / flankLength;

    // One member is in tension and the other in compression, so their strains add.
    const screwArea = Math.PI * screwRadius * screwRadius;
    const nutArea = Math.PI * (outerRadius * outerRadius - nutRadius * nutRadius);
    const pitchCompliance = (x.pitch / x.modulus) * (1 / screwArea + 1 / nutArea);
    const threads = { count, stretch: (pitchCompliance * evenLoad) / evenDeflection };

    const loadFactor = isLoaded ? shareWith(threads, "totalLoad", count, 1).firstLoad : 1;
    const growth = isLoaded ? Math.cbrt(loadFactor) : 0;
    // The screw's contact is the more curved, so it reaches the allowed pressure first.
    const allowedLoad = Math.min(x.allowedPressure / onScrew.peakPressure, 1 / evenFlankUse) ** 3;
    const screwPressure = onScrew.peakPressure * growth;
    const flankUse = evenFlankUse * growth;
    if (screwPressure > x.allowedPressure) caution(LOAD_CAUTIONS.pressure);
    if (flankUse > 1) caution(LOAD_CAUTIONS.flank);
    return {
      loadFactor,
      threadForce: isLoaded ? evenForce * loadFactor : 0,
      screwPressure,
      nutPressure: inNut.peakPressure * growth,
      deflection: evenDeflection * growth * growth,
      staticCapacity: evenLoad * shareWith(threads, "firstLoad", allowedLoad, allowedLoad).totalLoad,
      flankUse,
      ratedLife: x.dynamicRating && RATING_LIFE * (x.dynamicRating / x.axialLoad) ** 3,
    };
  },
});
