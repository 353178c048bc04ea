// The loads on a carriage's four bushes over one cycle, out and back. x runs along the rods, y across them, and z is
// normal to their plane. The rod at y = −b/2 is fixed; the other floats, and takes no load in y.
import { choice, type InputValues, type Invalid, invalid, quantity } from "../define-model.js";
import { propertyInputs } from "../materials.js";

export const GRAVITY = 9.80665;
const AT_ZERO = { default: 0 };

export const LOAD_INPUTS = {
  bushSpacing: quantity("mm", "Between the middles of the two bushes on a rod, a", { above: 0 }),
  rodSpacing: quantity("mm", "Between the rods' axes, b", { above: 0 }),
  mounting: choice(["floor", "wall", "vertical"], "Gravity acts along −z, −y or −x", { default: "floor" }),
  mass: quantity("kg", "Mass of the carriage with all that it carries", { atLeast: 0 }),
  massX: quantity("mm", "Its centre along the rods, from midway between the bushes", AT_ZERO),
  massY: quantity("mm", "Its centre across the rods, towards the floating one", AT_ZERO),
  massZ: quantity("mm", "Its centre above the plane of the rods", AT_ZERO),
  forceX: quantity("N", "Force on the tool, along the rods", AT_ZERO),
  forceY: quantity("N", "Force on the tool, across the rods", AT_ZERO),
  forceZ: quantity("N", "Force on the tool, normal to their plane", AT_ZERO),
  toolX: quantity("mm", "The tool, where that force acts and play and sag count: x", AT_ZERO),
  toolY: quantity("mm", "The tool: y", AT_ZERO),
  toolZ: quantity("mm", "The tool: z", AT_ZERO),
  driveY: quantity("mm", "The line along which the drive pushes: y", AT_ZERO),
  driveZ: quantity("mm", "The drive: z", AT_ZERO),
  stroke: quantity("mm", "Travel in one direction", { above: 0 }),
  speed: quantity("m/s", "Top speed", { atLeast: 0 }),
  acceleration: quantity("m/s^2", "In speeding up and in braking; at 0 there is only cruising", {
    atLeast: 0,
    default: 0,
  }),
  bushFriction: { ...propertyInputs("bush", ["friction"]).bushFriction, optional: false as const },
};

export type LoadInputs = InputValues<typeof LOAD_INPUTS>;

/**
 * The six supports come in pairs, rear (−x) and then front. The first four are the bushes, in z; the last two are the
 * fixed rod's bushes again, in y.
 */
export const SUPPORTS = 6;
export const BUSHES = 4;
export const FIXED_Z = 0;
export const FLOATING_Z = 2;
export const FIXED_Y = 4;

/** The total friction is found to this share. */
const LAST_STEP = 1e-11;

/** The friction of a bush that has bedded in, whose pressure goes as the cosine. */
function frictionOf(x: LoadInputs): number {
  return (4 / Math.PI) * x.bushFriction;
}

export class Phase {
  /** Of the distance. */
  share = 0.5;
  driveForce = 0.5;
  /** From the rods on the carriage, at each support. */
  readonly reactions = new Float64Array(SUPPORTS);
  /** The resultant at each bush. */
  readonly loads = new Float64Array(BUSHES);

  /** `direction` is 1 out and −1 back; `ramp` is 1 in speeding up, 0 in cruising and −1 in braking. */
  constructor(
    readonly direction: number,
    readonly ramp: number,
  ) {}

  /**
   * The friction u loads the bushes through the drive's offset, and so feeds itself. What it then comes to is convex in u but for
   * two kinks, where a floating bush changes sides. So Newton's steps from 0, each stopped at the next kink, reach the least root.
   */
  solve(x: LoadInputs): void {
    const { direction, reactions, loads } = this;
    const { bushSpacing: a, rodSpacing: b, mounting } = x;
    const friction = frictionOf(x);
    const weight = -x.mass * GRAVITY;
    const onMassX = (mounting === "vertical" ? weight : 0) - x.mass * direction * this.ramp * x.acceleration;
    const onMassY = mounting === "wall" ? weight : 0;
    const onMassZ = mounting === "floor" ? weight : 0;
    const along = onMassX + x.forceX;
    const roll = x.massY * onMassZ - x.massZ * onMassY + x.toolY * x.forceZ - x.toolZ * x.forceY;
    const pitch = x.massZ * onMassX - x.massX * onMassZ + x.toolZ * x.forceX - x.toolX * x.forceZ;
    const yaw = x.massX * onMassY - x.massY * onMassX + x.toolX * x.forceY - x.toolY * x.forceX;

    // Each pair shares a force equally, and takes a moment as a couple: plus at the front, minus at the rear.
    const fixedZ = -(onMassZ + x.forceZ) / 4 + roll / (2 * b);
    const floatingZ = -(onMassZ + x.forceZ) / 4 - roll / (2 * b);
    const fixedY = -(onMassY + x.forceY) / 2;
    const firstCoupleZ = (pitch - x.driveZ * along) / (2 * a);
    const slopeZ = (direction * x.driveZ) / (2 * a);
    const firstCoupleY = -(yaw + x.driveY * along) / a;
    const perFriction = (direction * (x.driveY + b / 2)) / a;
    const perFloatingFriction = (-direction * b) / a;
    const kinkOffset = Math.abs(floatingZ / slopeZ);
    const firstKink = slopeZ === 0 ? Infinity : -firstCoupleZ / slopeZ - kinkOffset;
    const secondKink = slopeZ === 0 ? Infinity : -firstCoupleZ / slopeZ + kinkOffset;

    let total = 0;
    for (let step = 0; step < 100; step++) {
      const coupleZ = firstCoupleZ + slopeZ * total;
      const floating = 2 * friction * Math.max(Math.abs(floatingZ), Math.abs(coupleZ));
      const coupleY = firstCoupleY + perFriction * total + perFloatingFriction * floating;
      const piece = Number(total >= firstKink) + Number(total >= secondKink);
      const floatingSlope = (piece - 1) * 2 * friction * Math.abs(slopeZ);
      const slopeY = perFriction + perFloatingFriction * floatingSlope;
      let excess = floating - total;
      let excessSlope = floatingSlope - 1;
      for (let end = 0; end < 2; end++) {
        const side = 2 * end - 1;
        const y = fixedY + side * coupleY;
        const z = fixedZ + side * coupleZ;
        const load = Math.sqrt(y * y + z * z);
        excess += friction * load;
        if (load > 0) excessSlope += (friction * side * (y * slopeY + z * slopeZ)) / load;
        reactions[FIXED_Y + end] = y;
        reactions[FIXED_Z + end] = z;
        reactions[FLOATING_Z + end] = floatingZ + side * coupleZ;
        loads[FIXED_Z + end] = load;
        loads[FLOATING_Z + end] = Math.abs(floatingZ + side * coupleZ);
      }
      if (!(excess > LAST_STEP * total)) break;
      const newton = excessSlope < 0 ? total - excess / excessSlope : Infinity;
      total = Math.min(newton, piece === 0 ? firstKink : Infinity, piece === 1 ? secondKink : Infinity);
    }
    this.driveForce = direction * total - along;
  }
}

export type Phases = readonly Phase[];

const RAMPED = [1, -1].flatMap((direction) => [1, 0, -1].map((ramp) => new Phase(direction, ramp)));
const CRUISING = RAMPED.filter(({ ramp }) => ramp === 0);

export interface Cycle {
  /** They hold until the next cycle is solved. */
  phases: Phases;
  topSpeed: number;
  meanSpeed: number;
  /** What one more newton of the drive's push adds to the friction, once that push outweighs all else. */
  jamming: number;
}

export function solveCycle(x: LoadInputs): Cycle | Invalid {
  const { bushSpacing: a, rodSpacing: b, stroke, acceleration } = x;
  const byHeight = (frictionOf(x) * Math.abs(x.driveZ)) / a;
  const byOffset = (2 * frictionOf(x) * (x.driveY + b / 2 - byHeight * b)) / a;
  const jamming = byHeight + Math.sqrt(byHeight * byHeight + byOffset * byOffset);
  if (jamming >= 1) {
    const detail = `value of jamming is ${Math.round(jamming * 100) / 100}, and must be below 1`;
    return {
      ...invalid("the carriage jams: the drive stands too far from the fixed rod for this bushSpacing"),
      detail,
    };
  }

  const isRamped = acceleration > 0;
  const topSpeed = isRamped ? Math.min(x.speed, Math.sqrt(acceleration * stroke)) : x.speed;
  const rampShare = isRamped ? (topSpeed * topSpeed) / (2 * acceleration * stroke) : 0;
  const phases = isRamped ? RAMPED : CRUISING;
  for (const phase of phases) {
    phase.share = (phase.ramp === 0 ? 1 - 2 * rampShare : rampShare) / 2;
    phase.solve(x);
  }
  return { phases, topSpeed, meanSpeed: topSpeed / (1 + 2 * rampShare), jamming };
}

/** The four bushes' loads; then of each support its positive reactions; and then its negative ones. */
export const MEAN_LOADS = BUSHES + 2 * SUPPORTS;

/** Averages them over the distance. */
export function averageLoads({ phases }: Cycle, means: Float64Array): void {
  means.fill(0);
  for (const { share, loads, reactions } of phases) {
    for (let bush = 0; bush < BUSHES; bush++) means[bush] += share * loads[bush];
    for (let support = 0; support < SUPPORTS; support++) {
      const reaction = reactions[support];
      means[BUSHES + support + (reaction > 0 ? 0 : SUPPORTS)] += share * Math.abs(reaction);
    }
  }
}
