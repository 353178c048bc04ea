// The equations of ../roller-screw.ts. Rows in which a sum nearly cancels are left to it.
import { atan, cosineFrom, reciprocal, secant, sin } from "../../numeric/simd/elementary.js";
import type { Lanes } from "../../numeric/simd/lanes.js";
import { isBetween, min, round, select, timesSignOf } from "../../numeric/simd/select.js";
import type { InputValues } from "../define-model.js";
import { defineKernel, type Kernel } from "../kernels/kernel.js";
import type { NamesOf, Pass } from "../kernels/passes.js";
import { ROLLER_SCREW_CAUTIONS, rollerScrew } from "./model.js";

/** `side` is 1 with the nut as support and −1 with the screw; `reduces` is 1 for the reduced friction, else 0. */
type Constant = "side" | "reduces";
type Geometry = "tanFlank" | "orbitRadius" | "tanGamma" | "cosGamma" | "cotKappa" | "travelScale";
type Grip =
  "reduction" | "usedFriction" | "steepness" | "grips" | "cotDelta" | "drivenDivisor" | "assistedDivisor";
type ScrewPass = Pass<NamesOf<typeof rollerScrew> | Constant | Geometry | Grip | "cotAssisted" | "isDrive">;

/** A sum that is less than this share of its terms has lost too many digits. */
const CANCELLED = 1e-3;

const starts: ScrewPass = (x, rows) => {
  const onNut = x.side.above(0);
  const exactStarts = select(onNut, x.diameterRatio.plus(2), x.diameterRatio.times(-1)).times(x.rollerStarts);
  const supportStarts = round(exactStarts);
  rows.require(exactStarts.minus(supportStarts).abs().below(1e-9), exactStarts.abs().below(1e9));

  // Table 1.
  const bearingStarts = round(
    select(onNut, x.diameterRatio, x.diameterRatio.plus(2)).times(x.rollerStarts.abs()),
  );
  const byRollerHand = timesSignOf(x.workingStarts.times(x.side), x.rollerStarts);
  const handedStarts = select(x.rollerStarts.abs().above(0), byRollerHand, x.workingStarts.abs());
  const pastBearing = handedStarts.plus(bearingStarts);
  const group = select(
    handedStarts.above(0),
    3,
    select(pastBearing.above(0), 1, pastBearing.below(0).and(2)),
  );
  return {
    screwStarts: select(onNut, x.workingStarts, supportStarts),
    nutStarts: select(onNut, supportStarts, x.workingStarts),
    group,
    isDrive: group.above(0),
  };
};

const flank: ScrewPass = (x, rows) => {
  const tanFlank = sin(x.flankAngle).over(sin(x.flankAngle.subtractedFrom(Math.PI / 2)));
  rows.require(isBetween(tanFlank, 1e-2, 1e2));
  return { tanFlank, reduction: secant(tanFlank.times(x.reduces)) };
};

const sizes: ScrewPass = (x, rows) => {
  const rollerDiameter = x.screwDiameter.over(x.diameterRatio);
  rows.requireModerate(x.screwDiameter, rollerDiameter, x.pitch);
  // Parts as made are left to `evaluate`. A deviation that is not given is NaN, which is not above 0.
  for (const deviation of [x.screwDeviation, x.rollerDeviation, x.nutDeviation]) {
    rows.require(deviation.abs().above(0).not());
  }
  return {
    rollerDiameter,
    nutDiameter: x.screwDiameter.plus(rollerDiameter.times(2)),
    orbitRadius: x.screwDiameter.plus(rollerDiameter).times(0.5),
  };
};

/** The contact lies on the working member's mean radius. Table 2 gives S(δ) = travelScale/(1 + cot κ·cot δ). */
const contact: ScrewPass = (x, rows) => {
  const onNut = x.side.above(0);
  const [screwRadius, nutRadius] = [x.screwDiameter.times(0.5), x.nutDiameter.times(0.5)];
  const workingRadius = select(onNut, screwRadius, nutRadius);
  const supportRadius = select(onNut, nutRadius, screwRadius);
  const pitchPerRadian = x.pitch.times(1 / (2 * Math.PI));

  const tanLead = pitchPerRadian.times(x.workingStarts).over(workingRadius);
  const tanGamma = x.tanFlank.times(x.tanFlank).plus(tanLead.times(tanLead)).sqrt();
  const [sinProfile, cosProfile] = [x.tanFlank.over(tanGamma), tanLead.over(tanGamma)];
  const sinePerStart = pitchPerRadian.over(x.orbitRadius.times(tanGamma));
  const cosPsi = cosineFrom(sinePerStart.times(x.workingStarts.minus(x.rollerStarts)));
  const span = supportRadius.times(cosPsi).minus(workingRadius.times(sinProfile)).times(x.side);
  rows.require(cosPsi.above(0.1), span.above(nutRadius.times(10 * CANCELLED)));
  const cotKappa = x.rollerDiameter
    .times(0.5)
    .times(sinePerStart)
    .times(x.nutStarts.minus(x.screwStarts))
    .over(span);

  const sineOfSum = cosProfile.plus(x.side.times(cotKappa).times(sinProfile));
  rows.require(sineOfSum.abs().atLeast(cosProfile.abs().times(CANCELLED)).or(x.isDrive.not()));
  const travelScale = workingRadius.times(tanGamma).times(sineOfSum).and(x.isDrive);
  return { tanGamma, cosGamma: reciprocal(secant(tanGamma)), cotKappa, travelScale };
};

/** Eqs. 3 and 4. */
const grip: ScrewPass = (x, rows) => {
  const usedFriction = x.friction.times(x.reduction);
  const steepness = x.tanGamma.over(usedFriction);
  const frictionParameter = steepness.times(x.cosGamma).times(x.cotKappa.abs());
  const adhesion = frictionParameter.times(frictionParameter).subtractedFrom(1);
  rows.require(isBetween(steepness, CANCELLED, 1e9), adhesion.abs().above(CANCELLED));
  const grips = adhesion.above(0);
  const slipsIfPlain = rows.exceeds(frictionParameter.times(x.reduction), 1);
  rows.caution(ROLLER_SCREW_CAUTIONS.gripsOnlyReduced, grips.and(slipsIfPlain));
  rows.caution(ROLLER_SCREW_CAUTIONS.noGrip, grips.not());
  return { usedFriction, steepness, frictionParameter, adhesion, grips };
};

/** Eq. 2, for the driven and the assisted stroke. */
const strokes: ScrewPass = ({ steepness, adhesion, cosGamma, cotKappa, grips }, rows) => {
  const lean = cosGamma.times(cotKappa);
  const root = steepness.times(adhesion.plus(lean.times(lean)).sqrt()).plus(1);
  const cotDelta = cotKappa.times(select(grips, root.over(adhesion), Infinity));
  const cotAssisted = cotKappa.times(steepness.times(steepness).subtractedFrom(1)).over(root);
  const assistedDivisor = cotKappa.times(cotAssisted).plus(1);
  rows.require(assistedDivisor.abs().above(CANCELLED).and(cotDelta.abs().below(1e4)).or(grips.not()));
  rows.caution(ROLLER_SCREW_CAUTIONS.runsAway, grips.and(assistedDivisor.below(0)));
  return { cotDelta, cotAssisted, drivenDivisor: cotKappa.times(cotDelta).plus(1), assistedDivisor };
};

const plausibility: ScrewPass = (x, rows) => {
  // The axial force of `efficiency` is negative where the friction's part of it outweighs the normal force's.
  const frictionShare = x.usedFriction.times(x.tanGamma).over(secant(x.cotDelta.times(x.cosGamma)));
  rows.caution(ROLLER_SCREW_CAUTIONS.jams, rows.exceeds(frictionShare.and(x.grips).and(x.isDrive), 1));
  const depth = x.pitch.over(x.tanFlank.times(2));
  rows.caution(ROLLER_SCREW_CAUTIONS.noCore, rows.exceeds(depth, min(x.screwDiameter, x.rollerDiameter)));
  return {};
};

const travel: ScrewPass = (x) => {
  const { travelScale, drivenDivisor, assistedDivisor, cotKappa, cotDelta, grips } = x;
  const idealDivisor = cotKappa.times(cotKappa).plus(1);
  const slip = select(grips, cotKappa.times(cotDelta.minus(cotKappa)).over(drivenDivisor).plus(0), 1);
  const strokeGap = cotKappa.times(cotDelta.minus(x.cotAssisted)).over(drivenDivisor.times(assistedDivisor));
  return {
    kpf: travelScale.over(drivenDivisor).and(grips),
    idealKpf: travelScale.over(idealDivisor),
    overrunKpf: travelScale.over(assistedDivisor).and(grips),
    slip,
    travelError: slip.subtractedFrom(0).and(x.isDrive),
    drift: idealDivisor.times(strokeGap).plus(0).and(grips).and(x.isDrive),
  };
};

const efficiency: ScrewPass = (x, rows) => {
  const sinDelta = reciprocal(secant(x.cotDelta));
  const sinKappa = reciprocal(secant(x.cotKappa));
  const cosBetween = sinKappa.times(sinDelta).times(x.drivenDivisor);
  const axialNormal = sinDelta.times(secant(x.cotDelta.times(x.cosGamma)));
  const axialForce = axialNormal.minus(x.usedFriction.times(x.tanGamma).times(sinDelta));
  const drivingForce = axialNormal.times(x.tanGamma).times(sinKappa).plus(x.usedFriction.times(cosBetween));
  const drives = x.grips.and(x.isDrive);
  rows.require(axialForce.abs().above(axialNormal.times(CANCELLED)).or(drives.not()));
  const usefulWork = x.tanGamma.times(sinDelta).times(axialForce);
  return { meshEfficiency: usefulWork.over(cosBetween.times(drivingForce)).and(drives) };
};

function arccot(cotangent: Lanes): Lanes {
  return atan(cotangent).subtractedFrom(Math.PI / 2);
}

const frictionAngle: ScrewPass = (x) => ({ frictionAngle: arccot(x.cotDelta) });
const contactAngle: ScrewPass = (x) => ({ contactAngle: arccot(x.cotKappa) });
const normalAngle: ScrewPass = (x) => ({ normalAngle: atan(x.tanGamma) });

/** Neighbouring rollers must not touch at their thread tips. */
const maxRollers: ScrewPass = (x, rows) => {
  const tipRadius = x.rollerDiameter.times(0.5).plus(x.pitch.over(x.tanFlank.times(4)));
  const sine = tipRadius.over(x.orbitRadius);
  const isAlone = rows.exceeds(sine, 1);
  const halfSpacing = atan(sine.over(cosineFrom(sine)));
  const places = select(isAlone, 1.5, reciprocal(halfSpacing).times(Math.PI));
  return { maxRollers: rows.floor(places.minus(1e-9)) };
};

export const rollerScrewKernel: Kernel = defineKernel({
  model: rollerScrew,
  cautions: ROLLER_SCREW_CAUTIONS,
  constants: (x: InputValues<typeof rollerScrew.inputs>) => ({
    side: x.support === "nut" ? 1 : -1,
    reduces: x.frictionBasis === "reduced" ? 1 : 0,
  }),
  passes: [starts, flank, sizes, contact, grip, strokes, plausibility],
  extras: [travel, efficiency, frictionAngle, contactAngle, normalAngle, maxRollers],
});
