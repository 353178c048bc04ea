import { choice, defineModel, invalid, quantity } from "./define-model.js";

/** The million revolutions that a part lasts under its dynamic rating, in radians. */
export const RATING_LIFE = 2e6 * Math.PI;

const HIGHEST_LIFE_FACTOR = 50;
/** Keeps the rounding of a unit from deciding a value that lies on one of the standard's thresholds. */
const MARGIN = 1 + 1e-12;

/** The viscosity that the standard takes as adequate, ν1. Its formula is in rpm, mm and cSt. */
function ratedViscosityOf(speed: number, pitchDiameter: number): number {
  const rpm = (speed * 30) / Math.PI;
  const speedTerm = rpm * MARGIN < 1000 ? 45_000 * rpm ** -0.83 : 4500 / Math.sqrt(rpm);
  return (1e-6 * speedTerm) / Math.sqrt(1000 * pitchDiameter);
}

/** The standard's aISO for radial bearings. `reserve` is eC·Cu/P. */
function lifeFactorOf(isBall: boolean, viscosityRatio: number, reserve: number): number {
  const isThin = viscosityRatio * MARGIN < 0.4;
  const thickerExponent = viscosityRatio * MARGIN < 1 ? 0.19087 : 0.071739;
  const film = Math.min(viscosityRatio, 4) ** (isThin ? 0.054381 : thickerExponent);
  const bracket = isBall
    ? 1 - (2.5671 - (isThin ? 2.2649 : 1.9987) / film) ** 0.83 * Math.cbrt(reserve)
    : 1 - (1.5859 - (isThin ? 1.3993 : 1.2348) / film) * reserve ** 0.4;
  // The factor has passed its cap long before the bracket reaches 0.
  if (bracket <= 0) return HIGHEST_LIFE_FACTOR;
  return Math.min(0.1 * bracket ** (isBall ? -9.3 : -9.185), HIGHEST_LIFE_FACTOR);
}

export const bearingLife = defineModel({
  name: "bearing-life",
  summary: "Fatigue life of a radial rolling bearing, with its oil and its cleanliness",
  source: "ISO 281's modified rating life, read in others' transcriptions",
  inputs: {
    element: choice(["ball", "roller"], "The rolling elements"),
    dynamicRating: quantity("kN", "The maker's dynamic load rating, C", { above: 0 }),
    fatigueLimit: quantity("kN", "The maker's fatigue load limit, Cu", { atLeast: 0 }),
    load: quantity("kN", "Equivalent dynamic load, P", { atLeast: 0 }),
    speed: quantity("rpm", "Speed of one ring against the other", { above: 0 }),
    pitchDiameter: quantity("mm", "Diameter of the circle through the elements' centres", { above: 0 }),
    kinematicViscosity: quantity("cSt", "Viscosity of the oil at the bearing's temperature", { above: 0 }),
    contamination: quantity("", "Contamination factor, eC; 1 is perfectly clean", {
      atLeast: 0,
      atMost: 1,
      default: 0.5,
    }),
    survival: quantity("", "Share of the bearings that reach the life", { above: 0, below: 1, default: 0.9 }),
  },
  outputs: {
    ratedViscosity: quantity("cSt", "Viscosity that just separates the surfaces at this size and speed, ν1"),
    viscosityRatio: quantity("", "kinematicViscosity over ratedViscosity, κ"),
    basicLife: quantity("h", "Life that 90 % reach by the load alone, L10h"),
    lifeFactor: quantity("", "What oil, cleanliness and fatigue limit make of that life, aISO"),
    life: quantity("h", "Life with lifeFactor, at the given survival"),
  },
  evaluate(x, caution) {
    const ratedViscosity = ratedViscosityOf(x.speed, x.pitchDiameter);
    const viscosityRatio = x.kinematicViscosity / ratedViscosity;
    if (viscosityRatio * MARGIN < 0.1)
      return invalid("viscosityRatio is below 0.1, where ISO 281 gives no life");
    if (x.load > (MARGIN * x.dynamicRating) / 2) {
      return invalid("load is above half of dynamicRating, where ISO 281 gives no life");
    }
    if (x.survival * MARGIN < 0.9 || x.survival > 0.9995 * MARGIN) {
      caution("survival is outside the 90 to 99.95 % that ISO 281 covers");
    }

    const isBall = x.element === "ball";
    const basicLife = (RATING_LIFE * (x.dynamicRating / x.load) ** (isBall ? 3 : 10 / 3)) / x.speed;
    const endured = x.contamination * x.fatigueLimit;
    const lifeFactor = lifeFactorOf(isBall, viscosityRatio, endured === 0 ? 0 : endured / x.load);
    // The standard's a1: Weibull's distribution with a slope of 1.5, which starts at 5 % of the basic life.
    const survivalFactor = 0.95 * (Math.log(x.survival) / Math.log(0.9)) ** (2 / 3) + 0.05;
    return {
      ratedViscosity,
      viscosityRatio,
      basicLife,
      lifeFactor,
      life: survivalFactor * lifeFactor * basicLife,
    };
  },
});
