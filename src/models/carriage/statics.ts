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

/** The four bushes take loads in z, and the fixed rod's two also in y. Each pair has its rear bush (−x) first. */
export const BUSHES = 4;
export const SUPPORTS = 6;

/** After a step of this share of the friction, Newton's method leaves less than its square. */
const LAST_STEP = 1e-5;

/** The friction of a bush that has bedded in, whose pressure goes as the cosine. */
function frictionOf(x: LoadInputs): number {
  return (4 / Math.PI) * x.bushFriction;
}

/** What weight and tool do in every phase. */
export interface SteadyLoads {
  /** What the two bushes of a rod each take from it. A phase's couple adds to this at the front, and takes from it at the rear. */
  fixedZ: number;
  floatingZ: number;
  fixedY: number;
  /** The force along the rods, and the moments about y and z. */
  along: number;
  pitch: number;
  yaw: number;
}

function steadyLoadsOf(x: LoadInputs): SteadyLoads {
  const weight = -x.mass * GRAVITY;
  const weightX = x.mounting === "vertical" ? weight : 0;
  const weightY = x.mounting === "wall" ? weight : 0;
  const weightZ = x.mounting === "floor" ? weight : 0;
  const roll = x.massY * weightZ - x.massZ * weightY + x.toolY * x.forceZ - x.toolZ * x.forceY;
  const inZ = -(weightZ + x.forceZ) / 4;
  return {
    fixedZ: inZ + roll / (2 * x.rodSpacing),
    floatingZ: inZ - roll / (2 * x.rodSpacing),
    fixedY: -(weightY + x.forceY) / 2,
    along: weightX + x.forceX,
    pitch: x.massZ * weightX - x.massX * weightZ + x.toolZ * x.forceX - x.toolX * x.forceZ,
    yaw: x.massX * weightY - x.massY * weightX + x.toolX * x.forceY - x.toolY * x.forceX,
  };
}

export class Phase {
  /** Of the distance. */
  share = Number.NaN;
  driveForce = Number.NaN;
  /** On both rods, and on the fixed one. */
  coupleZ = Number.NaN;
  coupleY = Number.NaN;

  /** `direction` is 1 out and −1 back; `ramp` is 1 in speeding up, 0 in cruising and −1 in braking. */
  constructor(
    readonly direction: number,
    readonly ramp: number,
  ) {}

  /**
   * The friction u loads the bushes through the drive's offset, and so feeds itself. What it then comes to is convex in u but for
   * two kinks, where a floating bush changes sides. So Newton's steps from 0, each stopped at the next kink, reach the least root.
   */
  solve(x: LoadInputs, steady: SteadyLoads): void {
    const { direction } = this;
    const { fixedZ, floatingZ, fixedY } = steady;
    const friction = frictionOf(x);
    const inertia = -x.mass * direction * this.ramp * x.acceleration;
    const along = steady.along + inertia;
    const pitch = steady.pitch + x.massZ * inertia;
    const yaw = steady.yaw - x.massY * inertia;

    // The couples without friction, and what they gain from each newton of it.
    const perSpacing = 1 / x.bushSpacing;
    const firstZ = (pitch - x.driveZ * along) * perSpacing * 0.5;
    const firstY = -(yaw + x.driveY * along) * perSpacing;
    const slopeZ = direction * x.driveZ * perSpacing * 0.5;
    const byFriction = direction * (x.driveY + x.rodSpacing * 0.5) * perSpacing;
    const byFloating = -direction * x.rodSpacing * perSpacing;
    const firstKink = slopeZ === 0 ? Infinity : -firstZ / slopeZ - Math.abs(floatingZ / slopeZ);
    const secondKink = slopeZ === 0 ? Infinity : -firstZ / slopeZ + Math.abs(floatingZ / slopeZ);

    let total = 0;
    for (let steps = 0; steps < 100; steps++) {
      const coupleZ = firstZ + slopeZ * total;
      const floating = 2 * friction * Math.max(Math.abs(floatingZ), Math.abs(coupleZ));
      const coupleY = firstY + byFriction * total + byFloating * floating;
      const rear = Math.sqrt((fixedY - coupleY) ** 2 + (fixedZ - coupleZ) ** 2);
      const front = Math.sqrt((fixedY + coupleY) ** 2 + (fixedZ + coupleZ) ** 2);

      const piece = total < firstKink ? -1 : Number(total >= secondKink);
      const floatingSlope = piece * 2 * friction * Math.abs(slopeZ);
      const slopeY = byFriction + byFloating * floatingSlope;
      const ofSteady = fixedY * slopeY + fixedZ * slopeZ;
      const ofCouple = coupleY * slopeY + coupleZ * slopeZ;
      const fixedSlope =
        (rear > 0 ? (ofCouple - ofSteady) / rear : 0) + (front > 0 ? (ofCouple + ofSteady) / front : 0);
      const shortfall = floating + friction * (rear + front) - total;
      const closing = 1 - floatingSlope - friction * fixedSlope;
      const kink = piece < 0 ? firstKink : secondKink;
      const newton = closing > 0 ? total + shortfall / closing : Infinity;
      if (shortfall > 0 && piece < 1 && newton > kink) total = kink;
      else {
        const step = shortfall > 0 ? newton - total : 0;
        total += step;
        this.coupleZ = coupleZ + slopeZ * step;
        this.coupleY = coupleY + slopeY * step;
        if (!(step > LAST_STEP * closing * total)) break;
      }
    }
    this.driveForce = direction * total - along;
  }
}

const RAMPED = [1, -1].flatMap((direction) => [1, 0, -1].map((ramp) => new Phase(direction, ramp)));
const CRUISING = RAMPED.filter(({ ramp }) => ramp === 0);

export interface Cycle {
  steady: SteadyLoads;
  /** They hold until the next cycle is solved. */
  phases: readonly Phase[];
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
  const steady = steadyLoadsOf(x);
  const phases = isRamped ? RAMPED : CRUISING;
  for (const phase of phases) {
    phase.share = (phase.ramp === 0 ? 1 - 2 * rampShare : rampShare) / 2;
    phase.solve(x, steady);
  }
  return { steady, phases, topSpeed, meanSpeed: topSpeed / (1 + 2 * rampShare), jamming };
}

/** −1 at the rear, and 1 at the front. */
export function endOf(support: number): number {
  return 2 * (support & 1) - 1;
}

/** The resultant on one of the bushes. The first two are the fixed rod's. */
export function loadOn(bush: number, steady: SteadyLoads, { coupleY, coupleZ }: Phase): number {
  const end = endOf(bush);
  if (bush >= 2) return Math.abs(steady.floatingZ + end * coupleZ);
  return Math.sqrt((steady.fixedY + end * coupleY) ** 2 + (steady.fixedZ + end * coupleZ) ** 2);
}

/** The four bushes' loads; then of each support its positive reactions; and then its negative ones. */
export const MEAN_LOADS = BUSHES + 2 * SUPPORTS;

/** Averages them over the distance, and gives the greatest load on a bush. */
export function averageLoads({ steady, phases }: Cycle, means: Float64Array): number {
  let greatest = 0;
  for (let support = 0; support < SUPPORTS; support++) {
    const inZ = support < 2 ? steady.fixedZ : steady.floatingZ;
    const end = endOf(support);
    let resultant = 0;
    let positive = 0;
    let negative = 0;
    for (let index = 0; index < phases.length; index++) {
      const phase = phases[index];
      const reaction = support < BUSHES ? inZ + end * phase.coupleZ : steady.fixedY + end * phase.coupleY;
      if (reaction > 0) positive += phase.share * reaction;
      else negative -= phase.share * reaction;
      const load = support < BUSHES ? loadOn(support, steady, phase) : 0;
      resultant += phase.share * load;
      if (load > greatest) greatest = load;
    }
    if (support < BUSHES) means[support] = resultant;
    means[BUSHES + support] = positive;
    means[BUSHES + SUPPORTS + support] = negative;
  }
  return greatest;
}
