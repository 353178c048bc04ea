// How a carriage's rods bend, as Euler–Bernoulli beams, and how its tool follows the supports.
import { FIXED_Y, FIXED_Z, FLOATING_Z, GRAVITY, type LoadInputs, type Phases, SUPPORTS } from "./statics.js";

const ROD_DENSITY = 7850;
/** Evenly spaced over the stroke, with both its ends. */
const PLACES = 5;

export interface RodInputs extends LoadInputs {
  rodSupport: "pinned" | "clamped" | "full";
  rodLength: number;
  diameter: number;
  baseModulus: number;
}

/** How far the tool moves in x, y and z as each support moves by 1. */
export type Levers = Readonly<Record<"inX" | "inY" | "inZ", Float64Array>>;

const LEVERS: Levers = {
  inX: new Float64Array(SUPPORTS),
  inY: new Float64Array(SUPPORTS),
  inZ: new Float64Array(SUPPORTS),
};

/** The carriage is rigid. The result holds until the next call. */
export function leversOf(x: LoadInputs): Levers {
  const { inX, inY, inZ } = LEVERS;
  for (let support = 0; support < SUPPORTS; support++) {
    const isAcross = support >= FIXED_Y;
    const side = support % 2 === 0 ? -1 : 1;
    const roll = isAcross ? 0 : (support < FLOATING_Z ? -1 : 1) / (2 * x.rodSpacing);
    const pitch = isAcross ? 0 : -side / (2 * x.bushSpacing);
    const yaw = isAcross ? side / x.bushSpacing : 0;
    inX[support] = pitch * x.toolZ - yaw * x.toolY;
    inY[support] = (isAcross ? 1 / 2 : 0) + yaw * x.toolX - roll * x.toolZ;
    inZ[support] = (isAcross ? 0 : 1 / 4) + roll * x.toolY - pitch * x.toolX;
  }
  return LEVERS;
}

/** What a rod does at one of its two bushes under a unit load there, under one at its other bush, and under a unit load per length. */
interface Influence {
  own: number;
  other: number;
  spread: number;
}

/**
 * At a bush on a rod of unit length and stiffness. `at` is from the support on its side, and `rest` from the other bush
 * to the other support. These are the handbook formulas for a beam that is pinned or clamped at both ends.
 */
function deflectionAt(at: number, rest: number, isClamped: boolean): Influence {
  const product = at * (1 - at);
  const other = isClamped ? rest * at * (3 - 3 * rest - (3 - 2 * rest) * at) : 1 - rest * rest - at * at;
  return {
    own: (product * product * (isClamped ? product : 1)) / 3,
    other: (rest * at * other) / 6,
    spread: (product * (isClamped ? product : 1 + product)) / 24,
  };
}

/** Likewise the slope towards the other bush, against the line through both. */
function angleAt(at: number, rest: number, isClamped: boolean, here: Influence, there: Influence): Influence {
  const product = at * (1 - at);
  const offCentre = 1 - 2 * at;
  const own = product * offCentre * (isClamped ? product / 2 : 1 / 3);
  const other = isClamped
    ? 3 * rest * at * (2 - 2 * rest - (3 - 2 * rest) * at)
    : 1 - rest * rest - 3 * at * at;
  const spread = offCentre * (isClamped ? 2 * product : 1 + 2 * product);
  const perSpacing = 1 / (1 - at - rest);
  return {
    own: own - (there.other - here.own) * perSpacing,
    other: (rest * other) / 6 - (there.own - here.other) * perSpacing,
    spread: spread / 24 - (there.spread - here.spread) * perSpacing,
  };
}

/** A rod's weight, in each plane. */
interface Weight {
  y: number;
  z: number;
}

/** The square of the tool's greatest move, at one place of the stroke. */
function sagAt(
  rear: Influence,
  front: Influence,
  phases: Phases,
  weight: Weight,
  { inX, inY, inZ }: Levers,
): number {
  let greatest = 0;
  for (const { reactions } of phases) {
    let x = 0;
    let y = 0;
    let z = 0;
    for (let pair = 0; pair < SUPPORTS; pair += 2) {
      const spread = pair === FIXED_Y ? weight.y : weight.z;
      const atRear = rear.own * reactions[pair] + rear.other * reactions[pair + 1] + rear.spread * spread;
      const atFront = front.own * reactions[pair + 1] + front.other * reactions[pair] + front.spread * spread;
      x += inX[pair] * atRear + inX[pair + 1] * atFront;
      y += inY[pair] * atRear + inY[pair + 1] * atFront;
      z += inZ[pair] * atRear + inZ[pair + 1] * atFront;
    }
    const move = x * x + y * y + z * z;
    if (move > greatest) greatest = move;
  }
  return greatest;
}

/** The square of the greatest angle in the two bushes of one end, which is 0 at the rear and 1 at the front. */
function tiltAt({ own, other, spread }: Influence, end: number, phases: Phases, weight: Weight): number {
  const byWeightY = spread * weight.y;
  const byWeightZ = spread * weight.z;
  let greatest = 0;
  for (const { reactions } of phases) {
    const fixedY = own * reactions[FIXED_Y + end] + other * reactions[FIXED_Y + 1 - end] + byWeightY;
    const fixedZ = own * reactions[FIXED_Z + end] + other * reactions[FIXED_Z + 1 - end] + byWeightZ;
    const floatingZ = own * reactions[FLOATING_Z + end] + other * reactions[FLOATING_Z + 1 - end] + byWeightZ;
    const fixed = fixedY * fixedY + fixedZ * fixedZ;
    const floating = byWeightY * byWeightY + floatingZ * floatingZ;
    if (fixed > greatest) greatest = fixed;
    if (floating > greatest) greatest = floating;
  }
  return greatest;
}

/** The greatest of each, over the phases and the stroke, which is centred. Every load has the wrong sign, which changes no magnitude. */
export function bendRods(x: RodInputs, phases: Phases, levers: Levers): { sag: number; tilt: number } {
  if (x.rodSupport === "full") return { sag: 0, tilt: 0 };
  const length = x.rodLength;
  const isClamped = x.rodSupport === "clamped";
  const area = (Math.PI / 4) * x.diameter * x.diameter;
  const stiffness = (x.baseModulus * area * area) / (4 * Math.PI);
  const rodWeight = ROD_DENSITY * GRAVITY * area * length;
  const weight = { y: x.mounting === "wall" ? rodWeight : 0, z: x.mounting === "floor" ? rodWeight : 0 };
  const free = 1 - x.bushSpacing / length;

  let sag = 0;
  let tilt = 0;
  for (let place = 0; place < PLACES; place++) {
    const behind = free / 2 + (x.stroke / length) * (place / (PLACES - 1) - 1 / 2);
    const ahead = free - behind;
    const rear = deflectionAt(behind, ahead, isClamped);
    const front = deflectionAt(ahead, behind, isClamped);
    sag = Math.max(sag, sagAt(rear, front, phases, weight, levers));
    tilt = Math.max(tilt, tiltAt(angleAt(behind, ahead, isClamped, rear, front), 0, phases, weight));
    tilt = Math.max(tilt, tiltAt(angleAt(ahead, behind, isClamped, front, rear), 1, phases, weight));
  }
  const unitAngle = (length * length) / stiffness;
  return { sag: Math.sqrt(sag) * unitAngle * length, tilt: Math.sqrt(tilt) * unitAngle };
}
