// The equations of ../gear-film.ts. Lengths along the line of action are in modules, from the smaller wheel's base
// circle, so that the geometry follows from the teeth and the pressure angle alone.
import { atan, cosineFrom, reciprocal, sin } from "../../numeric/simd/elementary.js";
import type { Lanes } from "../../numeric/simd/lanes.js";
import { max, min, select } from "../../numeric/simd/select.js";
import { hertzPressure } from "../kernels/contact.js";
import { filmAt, filmConstants, filmRatio, lubricant, requiredViscosity, surfaces } from "../kernels/film.js";
import { defineKernel, type Kernel } from "../kernels/kernel.js";
import type { NamesOf, Pass } from "../kernels/passes.js";
import { REGIME_PASSES, type RegimeName } from "../kernels/regime.js";
import type { RowJudge } from "../kernels/row-judge.js";
import { FILM_CAUTIONS } from "../laws/film.js";
import { SMALL_SHARE } from "../laws/plausible.js";
import { gearFilm } from "./model.js";

type MeshPosition = "root" | "handover";
/** At a point: the contact's radius in modules, its mean speed for a unit `speedScale`, and its share of the load. */
type AtPoint = `${MeshPosition}${"Radius" | "Speed" | "Share"}`;
type Line = "sine" | "cosine" | "smallTeeth" | "largeTeeth" | "length" | "root" | "tip" | "fastestShare";
type Duty = "speedScale" | "wholeLoad" | "rootFilm";
type Name = NamesOf<typeof gearFilm> | RegimeName | Line | AtPoint | Duty;
type Values = Record<Name, Lanes>;

/** From a wheel's base circle to its tip circle. */
function reachOf(teeth: Lanes, sine: Lanes): Lanes {
  const toPitchPoint = teeth.times(sine).times(0.5);
  return toPitchPoint.times(toPitchPoint).plus(teeth).plus(1).sqrt();
}

const lineOfAction: Pass<Name> = (x, rows) => {
  const smallTeeth = min(x.pinionTeeth, x.gearTeeth);
  const largeTeeth = max(x.pinionTeeth, x.gearTeeth);
  const sine = sin(x.pressureAngle);
  const length = smallTeeth.plus(largeTeeth).times(sine).times(0.5);
  const root = length.minus(reachOf(largeTeeth, sine));
  // Shifted gears are left to `evaluate`.
  rows.require(x.pinionShift.abs().above(0).or(x.gearShift.abs().above(0)).not());
  // Clear of interference, and of a path of contact that is a small difference of large lengths.
  rows.require(root.above(length.times(1e-4)), largeTeeth.below(1e4));
  return {
    smallTeeth,
    largeTeeth,
    sine,
    cosine: cosineFrom(sine),
    length,
    root,
    tip: reachOf(smallTeeth, sine),
  };
};

/** The flanks of a tooth must not meet below its tip circle. */
const toothTips: Pass<Name> = (x, rows) => {
  const tipTangent = x.tip.times(2).over(x.smallTeeth.times(x.cosine));
  const pitchInvolute = x.sine.over(x.cosine).minus(x.pressureAngle);
  const involuteGain = tipTangent.minus(atan(tipTangent)).minus(pitchInvolute);
  rows.require(involuteGain.times(x.smallTeeth).below((0.999999 * Math.PI) / 2));
  return {};
};

function radiusAt({ length }: Values, position: Lanes): Lanes {
  return position.times(length.minus(position)).over(length);
}

function meanSpeedAt(x: Values, position: Lanes): Lanes {
  return position.over(x.smallTeeth).plus(x.length.minus(position).over(x.largeTeeth)).times(0.5);
}

/** The worst point is where contact begins, or else where a pair first has the larger share of the load. */
const worstPoints: Pass<Name> = (x, rows) => {
  const basePitch = x.cosine.times(Math.PI);
  const contactRatio = x.tip.minus(x.root).over(basePitch);
  const fewestPairs = rows.floor(contactRatio);
  const handover = x.tip.minus(fewestPairs.times(basePitch));
  return {
    contactRatio,
    rootRadius: radiusAt(x, x.root),
    rootSpeed: meanSpeedAt(x, x.root),
    rootShare: reciprocal(fewestPairs.plus(1)),
    handoverRadius: radiusAt(x, handover),
    handoverSpeed: meanSpeedAt(x, handover),
    handoverShare: reciprocal(fewestPairs),
    fastestShare: max(x.tip.over(x.smallTeeth), x.length.minus(x.root).over(x.largeTeeth)),
  };
};

const duty: Pass<Name> = (x, rows) => {
  rows.requireModerate(x.module);
  const speedScale = x.speed.times(x.pinionTeeth).times(x.module);
  const baseDiameter = x.module.times(x.pinionTeeth).times(x.cosine);
  return {
    speedScale,
    room: x.module.times(SMALL_SHARE),
    fastest: speedScale.times(x.fastestShare),
    wholeLoad: x.torque.times(2).over(baseDiameter.times(x.faceWidth)),
  };
};

function filmAtPoint(x: Values, rows: RowJudge, point: MeshPosition): Lanes {
  const radius = x[`${point}Radius`].times(x.module);
  const meanSpeed = x[`${point}Speed`].times(x.speedScale);
  return filmAt(x, rows, radius, meanSpeed, x[`${point}Share`].times(x.wholeLoad));
}

const rootFilm: Pass<Name> = (x, rows) => ({ rootFilm: filmAtPoint(x, rows, "root") });

const leastFilm: Pass<Name> = (x, rows) => {
  const handoverFilm = filmAtPoint(x, rows, "handover");
  const atHandover = rows.exceeds(x.rootFilm, handoverFilm);
  return {
    filmThickness: min(x.rootFilm, handoverFilm),
    worstRadius: select(atHandover, x.handoverRadius, x.rootRadius).times(x.module),
    worstSpeed: select(atHandover, x.handoverSpeed, x.rootSpeed).times(x.speedScale),
    worstLoad: select(atHandover, x.handoverShare, x.rootShare).times(x.wholeLoad),
  };
};

/** The pressure is greatest where the radius for each share of the load is least. */
const pressure: Pass<Name> = (x) => {
  const radius = min(x.rootRadius.over(x.rootShare), x.handoverRadius.over(x.handoverShare));
  return { contactPressure: hertzPressure(x.wholeLoad, radius.times(x.module), x.modulus) };
};

const pitchFilm: Pass<Name> = (x, rows) => {
  const basePitch = x.cosine.times(Math.PI);
  const pitch = x.smallTeeth.times(x.sine).times(0.5);
  const pairsBehind = rows.floor(pitch.minus(x.root).over(basePitch));
  const pairsAhead = rows.floor(x.tip.minus(pitch).over(basePitch));
  const share = reciprocal(pairsBehind.plus(pairsAhead).plus(1));
  const [radius, meanSpeed] = [radiusAt(x, pitch).times(x.module), meanSpeedAt(x, pitch).times(x.speedScale)];
  return { pitchFilm: filmAt(x, rows, radius, meanSpeed, share.times(x.wholeLoad)) };
};

const centreDistance: Pass<Name> = (x) => ({
  centreDistance: x.module.times(x.pinionTeeth.plus(x.gearTeeth)).times(0.5),
});

export const gearFilmKernel: Kernel = defineKernel({
  model: gearFilm,
  cautions: FILM_CAUTIONS,
  constants: filmConstants,
  passes: [
    surfaces,
    lubricant,
    lineOfAction,
    toothTips,
    worstPoints,
    duty,
    rootFilm,
    leastFilm,
    pressure,
    ...REGIME_PASSES,
    filmRatio,
  ],
  extras: [requiredViscosity, pitchFilm, centreDistance],
});
