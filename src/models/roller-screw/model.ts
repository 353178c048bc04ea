import { choice, defineModel, invalid, quantity } from "../define-model.js";

/** The angle in (0, π) with this cotangent. */
function arccot(cotangent: number): number {
  return Math.PI / 2 - Math.atan(cotangent);
}

/**
 * Morozov's Table 1. `starts` is the working member's, signed so that positive is the hand of a Transroll drive;
 * the drive is a bearing at `-bearingStarts`.
 */
function groupOf(starts: number, bearingStarts: number): number {
  if (starts > 0) return 3;
  if (starts === -bearingStarts) return 0;
  return -starts < bearingStarts ? 1 : 2;
}

/** Neighbouring rollers must not touch at their thread tips. */
export function mostRollers(tipRadius: number, orbitRadius: number): number {
  if (tipRadius >= orbitRadius) return 1;
  return Math.ceil(Math.PI / Math.asin(tipRadius / orbitRadius) - 1e-9) - 1;
}

/** The working contact, by the functions of γ and κ that the torque needs. */
interface Mesh {
  tanGamma: number;
  cosGamma: number;
  cotKappa: number;
  /** f′. */
  friction: number;
  /** rw·|sin(κ + s·αt)|/sin κ. */
  arm: number;
}

/**
 * The torque for a unit of axial load, divided through by sin δ. `sense` is 1 against the load and −1 with it.
 * A drive that friction jams takes an infinite torque.
 */
function torquePerLoad(
  { tanGamma, cosGamma, cotKappa, friction, arm }: Mesh,
  cotDelta: number,
  sense: number,
): number {
  const axialNormal = Math.hypot(cotDelta * cosGamma, 1);
  const tangential = sense * axialNormal * tanGamma + friction * (1 + cotKappa * cotDelta);
  const axial = axialNormal - sense * friction * tanGamma;
  return axial > 0 ? (arm * tangential) / (axial * (1 + cotKappa * cotKappa)) : Infinity;
}

/** In the order in which they are raised. */
export const ROLLER_SCREW_CAUTIONS = {
  gripsOnlyReduced:
    "the drive grips only with frictionBasis: reduced; with plain Coulomb friction it slips through",
  noGrip: "the drive has no grip and slips through, so drift and loweringTorque have no meaning",
  runsAway: "on the assisted stroke the load runs away with the drive, so overrunKpf has no meaning",
  jams: "friction jams the drive against the load, so it cannot travel and meshEfficiency is negative",
  noCore: "the thread is so deep at this pitch and flank angle that the screw or the rollers have no core",
};

const TORQUE = { needs: "axialLoad" };
/** Optional, because earlier records and users' modules call the model without them. */
const DEVIATION = { default: 0, optional: true } as const;

export const rollerScrew = defineModel({
  name: "roller-screw",
  summary: "Travel per turn, slip and grip of a friction-driven planetary roller screw",
  source: "Morozov, The kinematic characteristics of planetary roller screw mechanisms with friction links",
  departures: [
    "The angles γ, κ and αt, which the paper uses without defining, come from the contact geometry.",
    "The driven stroke takes the + root of eq. 2 on both sides of κ = 90°, as a force balance does.",
  ],
  inputs: {
    support: choice(["nut", "screw"], "The member that the rollers do not travel along", { default: "nut" }),
    workingStarts: quantity("", "Thread starts of the other member, z; the sign is the hand", {
      whole: true,
    }),
    rollerStarts: quantity("", "Thread starts of a roller, z2; the sign is the hand", {
      whole: true,
      default: 1,
    }),
    diameterRatio: quantity("", "Screw diameter over roller diameter, k", { above: 0 }),
    screwDiameter: quantity("mm", "Nominal mean diameter of the screw", {
      above: 0,
      deviation: "screwDeviation",
    }),
    pitch: quantity("mm", "Axial pitch of the threads", { above: 0 }),
    flankAngle: quantity("deg", "Half the thread's profile angle", { above: 0, below: 90, default: 45 }),
    friction: quantity("", "Coefficient of friction in the working contact", { above: 0, default: 0.15 }),
    frictionBasis: choice(
      ["reduced", "plain"],
      "The paper's friction/cos(flankAngle), or plain Coulomb friction",
      {
        default: "reduced",
      },
    ),
    axialLoad: quantity("N", "Axial load, for the torques", { atLeast: 0, optional: true }),
    screwDeviation: quantity("um", "Mean diameter of the screw as made, less the nominal one", DEVIATION),
    rollerDeviation: quantity("um", "Mean diameter of the rollers as made, less the nominal one", DEVIATION),
    nutDeviation: quantity("um", "Mean diameter of the nut as made, less the nominal one", DEVIATION),
  },
  outputs: {
    kpf: quantity("mm/rev", "Travel per turn against the load (kinematic transfer function)"),
    idealKpf: quantity("mm/rev", "Travel per turn without slip"),
    overrunKpf: quantity("mm/rev", "Travel per turn on the stroke that the load assists"),
    slip: quantity("", "Share of the ideal travel that is lost"),
    frictionParameter: quantity("", "Share of the grip that is used, εf; at 1 the drive slips through"),
    adhesion: quantity("", "1 − εf²"),
    meshEfficiency: quantity("", "Efficiency of the working contact alone"),
    frictionAngle: quantity("deg", "Direction of the friction force, δ"),
    contactAngle: quantity("deg", "Angle of the contact point from the line of centres, κ"),
    normalAngle: quantity("deg", "Inclination of the contact normal, γ"),
    screwStarts: quantity("", "Thread starts of the screw"),
    nutStarts: quantity("", "Thread starts of the nut"),
    rollerDiameter: quantity("mm", "Mean diameter of a roller"),
    nutDiameter: quantity("mm", "Mean diameter of the nut"),
    group: quantity("", "Group in the paper's Table 1; 0 for a bearing"),
    maxRollers: quantity("", "Most rollers that fit round the screw"),
    driveTorque: quantity("N*m", "Torque to move against the load, for the working contact alone", TORQUE),
    loweringTorque: quantity("N*m", "Torque to move with the load; below 0 the drive needs a brake", TORQUE),
    travelError: quantity("", "Share by which kpf exceeds the nominal drive's idealKpf"),
    drift: quantity("", "Creep in a cycle under a load of one direction, as a share of the stroke"),
  },
  evaluate(x, caution) {
    const onNut = x.support === "nut";
    const exactSupportStarts = (onNut ? x.diameterRatio + 2 : -x.diameterRatio) * x.rollerStarts;
    const supportStarts = Math.round(exactSupportStarts) + 0;
    if (Math.abs(exactSupportStarts - supportStarts) > 1e-9) {
      return invalid("diameterRatio·rollerStarts must be whole, or the support member's starts are not");
    }
    const screwStarts = onNut ? x.workingStarts : supportStarts;
    const nutStarts = onNut ? supportStarts : x.workingStarts;

    const screwRadius = x.screwDiameter / 2;
    const rollerRadius = screwRadius / x.diameterRatio;
    const nutRadius = screwRadius + 2 * rollerRadius;
    const orbitRadius = screwRadius + rollerRadius;
    const workingRadius = onNut ? screwRadius : nutRadius;
    const pitchPerRadian = x.pitch / (2 * Math.PI);

    // The contact lies on the working member's mean radius.
    const tanFlank = Math.tan(x.flankAngle);
    const tanLead = (pitchPerRadian * x.workingStarts) / workingRadius;
    const tanGamma = Math.sqrt(tanFlank * tanFlank + tanLead * tanLead);
    const cosGamma = 1 / Math.sqrt(1 + tanGamma * tanGamma);
    const sinProfile = tanFlank / tanGamma;
    const cosProfile = tanLead / tanGamma;
    const sinPsi = (pitchPerRadian * (x.workingStarts - x.rollerStarts)) / (orbitRadius * tanGamma);
    const cosPsi = Math.sqrt(1 - sinPsi * sinPsi);
    const span = onNut
      ? nutRadius * cosPsi - screwRadius * sinProfile
      : nutRadius * sinProfile - screwRadius * cosPsi;
    if (!(span > 0))
      return invalid("the threads have no point of contact: the lead is too steep for these diameters");
    const cotKappa =
      (rollerRadius * pitchPerRadian * (nutStarts - screwStarts)) / (orbitRadius * tanGamma * span);

    // Eqs. 3 and 4.
    const reduction = x.frictionBasis === "reduced" ? Math.sqrt(1 + tanFlank * tanFlank) : 1;
    const friction = x.friction * reduction;
    const steepness = tanGamma / friction;
    const frictionParameter = steepness * cosGamma * Math.abs(cotKappa);
    const adhesion = 1 - frictionParameter * frictionParameter;
    const grips = frictionParameter < 1;
    if (grips && frictionParameter * reduction >= 1) {
      caution(ROLLER_SCREW_CAUTIONS.gripsOnlyReduced);
    }
    if (!grips) caution(ROLLER_SCREW_CAUTIONS.noGrip);

    // Table 2, divided through by sin δ·sin κ: S(δ) = travelScale/(1 + cot κ·cot δ).
    const bearingStarts = (onNut ? x.diameterRatio : x.diameterRatio + 2) * Math.abs(x.rollerStarts);
    const hand =
      (onNut ? 1 : -1) * (Math.sign(x.rollerStarts) || Math.sign(x.workingStarts) * (onNut ? 1 : -1));
    const group = groupOf(hand * x.workingStarts, Math.round(bearingStarts));
    const sineOfSum = cosProfile + (onNut ? 1 : -1) * cotKappa * sinProfile;
    const travelScale = group === 0 ? 0 : workingRadius * tanGamma * sineOfSum;

    // Eq. 2. The assisted root, cot κ·(1 − A·Q)/(1 − εf²), is written so that it does not cancel near εf = 1.
    const root = 1 + steepness * Math.sqrt(adhesion + cosGamma * cosGamma * cotKappa * cotKappa);
    const cotDelta = grips ? (cotKappa * root) / adhesion : cotKappa * Infinity;
    const cotAssisted = (cotKappa * (1 - steepness * steepness)) / root;
    const drivenDivisor = 1 + cotKappa * cotDelta;
    const assistedDivisor = 1 + cotKappa * cotAssisted;
    if (grips && assistedDivisor <= 0) {
      caution(ROLLER_SCREW_CAUTIONS.runsAway);
    }

    const sinDelta = 1 / Math.sqrt(1 + cotDelta * cotDelta);
    const sinKappa = 1 / Math.sqrt(1 + cotKappa * cotKappa);
    const cosBetween = sinKappa * sinDelta * drivenDivisor;
    const slidingNorm = sinDelta * Math.sqrt(cotDelta * cotDelta + 1 / (cosGamma * cosGamma));
    const axialForce = slidingNorm * cosGamma - friction * tanGamma * sinDelta;
    const drivingForce = slidingNorm * tanGamma * cosGamma * sinKappa + friction * cosBetween;
    const efficiency = (((tanGamma * sinDelta) / cosBetween) * axialForce) / drivingForce;
    if (grips && group !== 0 && axialForce < 0) caution(ROLLER_SCREW_CAUTIONS.jams);
    const halfDepth = x.pitch / (4 * tanFlank);
    if (halfDepth > Math.min(screwRadius, rollerRadius)) caution(ROLLER_SCREW_CAUTIONS.noCore);

    const mesh = { tanGamma, cosGamma, cotKappa, friction, arm: workingRadius * Math.abs(sineOfSum) };
    const isDrive = group !== 0;
    const driving = grips ? torquePerLoad(mesh, cotDelta, 1) : Infinity;
    const lowering = grips && assistedDivisor > 0 ? torquePerLoad(mesh, cotAssisted, -1) : 0;
    const torque = (perLoad: number): number | undefined => {
      if (x.axialLoad === undefined) return undefined;
      if (!isDrive) return 0;
      return perLoad === Infinity ? Infinity : perLoad * x.axialLoad + 0;
    };

    // Gears fix how a roller turns in its orbit, so the radii as made set how fast it orbits. Exact at small leads.
    const madeWorkingRadius = workingRadius + ((onNut ? x.screwDeviation : x.nutDeviation) ?? 0) / 2;
    const madeRollerRadius = rollerRadius + (x.rollerDeviation ?? 0) / 2;
    if (madeWorkingRadius <= 0 || madeRollerRadius <= 0)
      return invalid("a deviation leaves a part no diameter");
    const gearRatio = onNut ? x.diameterRatio + 2 : x.diameterRatio;
    const orbitRate = (working: number, roller: number): number => working / (working + gearRatio * roller);
    const orbitGain = orbitRate(madeWorkingRadius, madeRollerRadius) - orbitRate(workingRadius, rollerRadius);
    const travelGain = grips ? pitchPerRadian * (supportStarts - x.workingStarts) * orbitGain : 0;

    const idealDivisor = 1 + cotKappa * cotKappa;
    const nominalKpf = travelScale / idealDivisor;
    const slip = grips ? (cotKappa * (cotDelta - cotKappa)) / drivenDivisor + 0 : 1;
    const strokeGap = (cotKappa * (cotDelta - cotAssisted)) / (drivenDivisor * assistedDivisor);

    return {
      kpf: grips ? travelScale / drivenDivisor + travelGain : 0,
      idealKpf: nominalKpf + travelGain,
      overrunKpf: grips ? travelScale / assistedDivisor + travelGain : 0,
      slip,
      frictionParameter,
      adhesion,
      meshEfficiency: grips && group !== 0 ? efficiency : 0,
      frictionAngle: arccot(cotDelta),
      contactAngle: arccot(cotKappa),
      normalAngle: Math.atan(tanGamma),
      screwStarts,
      nutStarts,
      rollerDiameter: 2 * rollerRadius,
      nutDiameter: 2 * nutRadius,
      group,
      maxRollers: mostRollers(rollerRadius + halfDepth, orbitRadius),
      driveTorque: torque(driving),
      loweringTorque: torque(lowering),
      travelError: isDrive ? travelGain / nominalKpf - slip + 0 : 0,
      drift: isDrive && grips ? idealDivisor * strokeGap + 0 : 0,
    };
  },
});
