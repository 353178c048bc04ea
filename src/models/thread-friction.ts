import { halfBeta } from "../numeric/calculus/half-beta.js";
import { gaussLegendre } from "../numeric/calculus/quadrature.js";
import { defineModel, invalid, quantity } from "./define-model.js";
import { hertzHalfWidth, hertzPressure } from "./laws/hertz.js";
import { elasticLimit, NOT_ELASTIC } from "./laws/plausible.js";

const ALONG_THE_FLANK = gaussLegendre(16);
const MOST_TERMS = 1000;

/** Two cones that touch along a line. */
interface Cones {
  centreDistance: number;
  sinFlank: number;
  lineLoad: number;
  /** E*. */
  modulus: number;
}

/** The contact at one radius of the screw. */
interface Strip {
  halfWidth: number;
  /** sin²φ0, by eq. 6. */
  sineSquared: number;
  hertzPressure: number;
  /** Eq. 5 at φ = 0, which is σmax/cos φ0. */
  peakStress: number;
}

function stripAt({ centreDistance, sinFlank, lineLoad, modulus }: Cones, radius: number): Strip {
  const curvature = sinFlank / radius + sinFlank / (centreDistance - radius);
  const halfWidth = hertzHalfWidth(lineLoad, curvature, modulus);
  const sine = (halfWidth * sinFlank) / radius;
  const pressure = hertzPressure(lineLoad, curvature, modulus);
  return {
    halfWidth,
    sineSquared: sine * sine,
    hertzPressure: pressure,
    peakStress: pressure / Math.sqrt(1 - sine * sine),
  };
}

/**
 * Across a strip, 2·ρs·∫(σ/σpeak)^power dφ = halfWidth·Beta(1/2, 1 + power/2) times this factor for the curved
 * flank, the hypergeometric series F(1/2, 1/2; (3 + power)/2; sin²φ0). (Put sin φ = sin φ0·sin u in eq. 14.)
 */
function wrapFactor(power: number, sineSquared: number): number {
  let sum = 1;
  let term = 1;
  for (let n = 0; term > 1e-13 && n < MOST_TERMS; n++) {
    term *= (sineSquared * (n + 0.5) * (n + 0.5)) / ((n + 1) * (n + 1.5 + power / 2));
    sum += term;
  }
  return sum;
}

export const threadFriction = defineModel({
  name: "thread-friction",
  summary: "Static friction between the threads of a screw and a roller, by Kragelsky's theory",
  source:
    "Warchoł and Mazurkow (2016), A method to measure static friction coefficient in the screw and roller " +
    "pair in roller screw transmission, doi:10.17814/mechanik.2016.4.49",
  departures: [
    "The exponents of eqs. 8 to 11 are taken as 2a/(2a+1) and (2a+2)/(2a+1); the scanned text has lost their fractions.",
    "k1, which the paper does not give, is Beta(5/2, a−1), as for Hertzian asperities on a power-law bearing curve.",
  ],
  inputs: {
    force: quantity("N", "Axial load on one thread contact", { above: 0 }),
    screwDiameter: quantity("mm", "Mean diameter of the screw", { above: 0 }),
    rollerDiameter: quantity("mm", "Mean diameter of the roller", { above: 0 }),
    threadDepth: quantity("mm", "Radial depth over which the flanks touch", { above: 0 }),
    pitch: quantity("mm", "Axial pitch of the threads", { above: 0 }),
    starts: quantity("", "Thread starts of the screw, of either hand", { whole: true, default: 1 }),
    flankAngle: quantity("deg", "Half the thread's profile angle", { above: 0, below: 90, default: 45 }),
    modulus: quantity("GPa", "Young's modulus of both parts", { above: 0, default: 210 }),
    poisson: quantity("", "Poisson's ratio of both parts", { above: -1, atMost: 0.5, default: 0.3 }),
    slipAngle: quantity("deg", "Angle between the friction force and the shear stress, δ", {
      above: -90,
      below: 90,
      default: 0,
    }),
    shearStrength: quantity("MPa", "Shear strength of the adhesive bonds at zero pressure, τ0", {
      atLeast: 0,
    }),
    molecularFriction: quantity("", "Growth of that strength with pressure, β", { atLeast: 0 }),
    hysteresisLoss: quantity("", "Hysteresis loss factor of the asperities, α_ef", { atLeast: 0 }),
    bearingExponent: quantity("", "Exponent of the profile's bearing curve, a", { above: 1 }),
    roughnessIndex: quantity("", "Kragelsky's roughness index, Δ", { above: 0 }),
  },
  outputs: {
    staticFriction: quantity("", "Coefficient of static friction"),
    molecularPart: quantity("", "The part of it that is due to adhesion"),
    deformationPart: quantity("", "The part of it that is due to deforming the asperities"),
    normalForce: quantity("N", "Force normal to the flank"),
    frictionTorque: quantity("N*m", "Torque of the friction force about the screw's axis"),
    contactPressure: quantity("MPa", "Greatest Hertz pressure along the line of contact"),
  },
  evaluate(x, caution) {
    if (x.threadDepth >= Math.min(x.screwDiameter, x.rollerDiameter)) {
      return invalid("threadDepth must be below both diameters, or the thread leaves no core");
    }
    // Eqs. 3 and 4.
    const cosFlank = Math.cos(x.flankAngle);
    const tanLead = (x.starts * x.pitch) / (Math.PI * x.screwDiameter);
    const normalForce = (x.force * Math.sqrt(1 + tanLead * tanLead)) / cosFlank;
    const length = x.threadDepth / cosFlank;
    const compliance = (1 - x.poisson * x.poisson) / x.modulus;
    const cones: Cones = {
      centreDistance: (x.screwDiameter + x.rollerDiameter) / 2,
      sinFlank: Math.sin(x.flankAngle),
      lineLoad: normalForce / length,
      modulus: 1 / (2 * compliance),
    };
    // The angle φ0 is widest at the screw's root, and the pressure is greatest at one end of the line.
    const root = stripAt(cones, (x.screwDiameter - x.threadDepth) / 2);
    const crest = stripAt(cones, (x.screwDiameter + x.threadDepth) / 2);
    if (!(root.sineSquared < 1))
      return invalid("the contact is wider than the screw: the load is far too high");

    // Eqs. 9 and 11. With the bracket s of eq. 9, τm = τ0/2·s^(1−e) + β·σ and τd = deformationStrength·s^(1+e),
    // where e = 1/(2a+1). K = a·(a−1)·Beta(5/2, a−1) reduces to the form below, which holds as a goes to 1.
    const excess = 1 / (2 * x.bearingExponent + 1);
    const profileFactor = 0.75 * halfBeta(x.bearingExponent + 1);
    const bracketPerStress = (5 * compliance) / (profileFactor * Math.sqrt(x.roughnessIndex));
    const deformationStrength = (0.0398 * x.hysteresisLoss * x.roughnessIndex) / compliance;
    const adhesionScale = (x.shearStrength / 2) * halfBeta((3 - excess) / 2);
    const deformationScale = deformationStrength * halfBeta((3 + excess) / 2);

    // Eq. 15.
    let molecular = 0;
    let deformation = 0;
    let moment = 0;
    for (let index = 0; index < ALONG_THE_FLANK.nodes.length; index++) {
      const radius = (x.screwDiameter + x.threadDepth * ALONG_THE_FLANK.nodes[index]) / 2;
      const { halfWidth, sineSquared, peakStress } = stripAt(cones, radius);
      const bracket = bracketPerStress * peakStress;
      const bracketToExcess = Math.exp(excess * Math.log(bracket));
      const adhesion = ((adhesionScale * bracket) / bracketToExcess) * wrapFactor(1 - excess, sineSquared);
      const coulomb = x.molecularFriction * peakStress * (Math.PI / 2) * wrapFactor(1, sineSquared);
      const hysteresis = deformationScale * bracket * bracketToExcess * wrapFactor(1 + excess, sineSquared);
      const area = halfWidth * (length / 2) * ALONG_THE_FLANK.weights[index];
      molecular += area * (adhesion + coulomb);
      deformation += area * hysteresis;
      moment += area * (adhesion + coulomb + hysteresis) * radius;
    }

    if (bracketPerStress * Math.max(root.peakStress, crest.peakStress) > 1) {
      caution(
        "the contact is saturated: the real area would exceed the nominal one, so the friction is overstated",
      );
    }
    if (root.sineSquared > 0.01)
      caution("the contact is over a tenth as wide as the screw, too wide for Hertz");
    const contactPressure = Math.max(root.hertzPressure, crest.hertzPressure);
    if (contactPressure > elasticLimit(x.modulus)) caution(NOT_ELASTIC);
    // The margin lets a sharp thread, whose flanks just meet, through the rounding of the tangent.
    if (2 * x.threadDepth * Math.tan(x.flankAngle) > x.pitch * (1 + 1e-9)) {
      caution(
        "threadDepth is more than a thread of this pitch and flank angle has, so the pressure is understated",
      );
    }

    const cosSlip = Math.cos(x.slipAngle);
    const molecularPart = molecular / (normalForce * cosSlip);
    const deformationPart = deformation / (normalForce * cosSlip);
    if (molecularPart + deformationPart > 1) {
      caution(
        "the coefficient of friction exceeds 1: the surfaces would seize, and the theory does not hold",
      );
    }
    return {
      staticFriction: molecularPart + deformationPart,
      molecularPart,
      deformationPart,
      normalForce,
      frictionTorque: moment / cosSlip,
      contactPressure,
    };
  },
});
