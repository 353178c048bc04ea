// How a carriage's rods bend, as Euler–Bernoulli beams, and how its tool follows the supports.
import { FIXED_Y, FIXED_Z, FLOATING_Z, GRAVITY, type LoadInputs, type Phase, SUPPORTS } from "./statics.js";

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
export type Levers = readonly [x: Float64Array, y: Float64Array, z: Float64Array];

const LEVERS: Levers = [new Float64Array(SUPPORTS), new Float64Array(SUPPORTS), new Float64Array(SUPPORTS)];

/** The carriage is rigid. The result holds until the next call. */
export function leversOf(x: LoadInputs): Levers {
  const [inX, inY, inZ] = LEVERS;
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

/** What a rod does at one of its two bushes under a unit load there, one at the other bush, and a unit load per length. */
class Influence {
  own = 0.5;
  other = 0.5;
  spread = 0.5;

  under(own: number, other: number, spread: number): number {
    return this.own * own + this.other * other + this.spread * spread;
  }
}

/** A bush's place on a rod of unit length and stiffness. It is measured, like the slope, from the support on its side. */
class Station {
  readonly deflection = new Influence();
  readonly slope = new Influence();

  /** `rest` is from the other bush to the other support. The formulas are those of Roark's table of beams. */
  moveTo(at: number, rest: number, isClamped: boolean): void {
    const { deflection, slope } = this;
    const far = 1 - at;
    if (isClamped) {
      deflection.own = (at * at * at * far * far * far) / 3;
      deflection.other = (rest * rest * at * at * (3 - 3 * rest - (3 - 2 * rest) * at)) / 6;
      deflection.spread = (at * at * far * far) / 24;
      slope.own = (at * at * far * far * (far - at)) / 2;
      slope.other = (rest * rest * at * (2 - 2 * rest - (3 - 2 * rest) * at)) / 2;
      slope.spread = (at * far * (far - at)) / 12;
    } else {
      deflection.own = (at * at * far * far) / 3;
      deflection.other = (rest * at * (1 - rest * rest - at * at)) / 6;
      deflection.spread = (at * far * (1 + at * far)) / 24;
      slope.own = (at * far * (far - at)) / 3;
      slope.other = (rest * (1 - rest * rest - 3 * at * at)) / 6;
      slope.spread = (1 - at * at * (6 - 4 * at)) / 24;
    }
  }
}

const REAR = new Station();
const FRONT = new Station();
/** At the supports, and then at the floating rod's bushes in y, where its own weight may bend it. */
const FLOATING_Y = SUPPORTS;
const MOVES = new Float64Array(SUPPORTS + 2);
const ANGLES = new Float64Array(SUPPORTS + 2);

/** One rod in one plane: how far each of its bushes moves, and the rod's angle there to the line through both. */
function bend(pair: number, onRear: number, onFront: number, weight: number, perSpacing: number): void {
  const rear = REAR.deflection.under(onRear, onFront, weight);
  const front = FRONT.deflection.under(onFront, onRear, weight);
  const chord = (front - rear) * perSpacing;
  MOVES[pair] = rear;
  MOVES[pair + 1] = front;
  ANGLES[pair] = REAR.slope.under(onRear, onFront, weight) - chord;
  ANGLES[pair + 1] = FRONT.slope.under(onFront, onRear, weight) + chord;
}

function squaredMove([inX, inY, inZ]: Levers): number {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let support = 0; support < SUPPORTS; support++) {
    x += inX[support] * MOVES[support];
    y += inY[support] * MOVES[support];
    z += inZ[support] * MOVES[support];
  }
  return x * x + y * y + z * z;
}

/** The greatest of each, over the phases and the stroke, which is centred on the rods. */
export function bendRods(
  x: RodInputs,
  phases: readonly Phase[],
  levers: Levers,
): { sag: number; tilt: number } {
  if (x.rodSupport === "full") return { sag: 0, tilt: 0 };
  const length = x.rodLength;
  const area = (Math.PI / 4) * x.diameter * x.diameter;
  const stiffness = (x.baseModulus * area * area) / (4 * Math.PI);
  const weight = ROD_DENSITY * GRAVITY * area * length;
  const weightY = x.mounting === "wall" ? weight : 0;
  const weightZ = x.mounting === "floor" ? weight : 0;
  const spacing = x.bushSpacing / length;

  // All loads on the rods have the wrong sign here, which changes no magnitude.
  let sag = 0;
  let tilt = 0;
  for (let place = 0; place < PLACES; place++) {
    const rear = (1 - spacing) / 2 + (x.stroke / length) * (place / (PLACES - 1) - 1 / 2);
    const front = 1 - spacing - rear;
    REAR.moveTo(rear, front, x.rodSupport === "clamped");
    FRONT.moveTo(front, rear, x.rodSupport === "clamped");
    bend(FLOATING_Y, 0, 0, weightY, 1 / spacing);
    for (const { reactions } of phases) {
      for (let pair = 0; pair < SUPPORTS; pair += 2)
        bend(pair, reactions[pair], reactions[pair + 1], pair === FIXED_Y ? weightY : weightZ, 1 / spacing);
      sag = Math.max(sag, squaredMove(levers));
      for (let bush = FIXED_Z; bush < FIXED_Y; bush++)
        tilt = Math.max(tilt, ANGLES[bush] * ANGLES[bush] + ANGLES[bush + FIXED_Y] * ANGLES[bush + FIXED_Y]);
    }
  }
  const unitAngle = (length * length) / stiffness;
  return { sag: Math.sqrt(sag) * unitAngle * length, tilt: Math.sqrt(tilt) * unitAngle };
}
