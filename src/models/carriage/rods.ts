// How a carriage's rods bend, as Euler–Bernoulli beams, and how its tool follows the supports.
import { type Cycle, GRAVITY, type LoadInputs } from "./statics.js";

const ROD_DENSITY = 7850;
/** Evenly spaced over the stroke, with both its ends. */
const PLACES = 5;

export interface RodInputs extends LoadInputs {
  rodSupport: "pinned" | "clamped" | "full";
  rodLength: number;
  diameter: number;
  baseModulus: number;
}

/** The table's shifts in y and z, and its angles about x, y and z. */
interface Pose {
  sway: number;
  heave: number;
  roll: number;
  pitch: number;
  yaw: number;
}

/** The table is rigid. */
export function moveOfTool(
  { toolX, toolY, toolZ }: LoadInputs,
  pose: Pose,
): { x: number; y: number; z: number } {
  return {
    x: pose.pitch * toolZ - pose.yaw * toolY,
    y: pose.sway + pose.yaw * toolX - pose.roll * toolZ,
    z: pose.heave + pose.roll * toolY - pose.pitch * toolX,
  };
}

/** What a rod does at a bush under a unit load on both its bushes, under a unit couple of them, and under a unit weight. */
class Influence {
  even = Number.NaN;
  couple = Number.NaN;
  weight = Number.NaN;

  /** From the unit loads on this bush and on the other. `end` is −1 at the rear and 1 at the front. */
  set(end: number, own: number, other: number, weight: number): void {
    this.even = own + other;
    this.couple = end * (own - other);
    this.weight = weight;
  }
}

/** A bush on a rod of unit length and stiffness. Its slope is towards the other bush. */
class Station {
  readonly deflection = new Influence();
  readonly slope = new Influence();

  constructor(readonly end: number) {}

  /** `at` is from the support on its side, and `rest` from the other bush to the other support. The handbooks' formulas. */
  moveTo(at: number, rest: number, isClamped: boolean): void {
    const { end, deflection, slope } = this;
    const product = at * (1 - at);
    const offCentre = 1 - 2 * at;
    if (isClamped) {
      const lever = rest * rest * at;
      const falling = (3 - 2 * rest) * at;
      deflection.set(
        end,
        (product * product * product) / 3,
        (lever * at * (3 - 3 * rest - falling)) / 6,
        (product * product) / 24,
      );
      slope.set(
        end,
        (product * product * offCentre) / 2,
        (lever * (2 - 2 * rest - falling)) / 2,
        (product * offCentre) / 12,
      );
    } else {
      const span = 1 - rest * rest;
      deflection.set(
        end,
        (product * product) / 3,
        (rest * at * (span - at * at)) / 6,
        (product * (1 + product)) / 24,
      );
      slope.set(
        end,
        (product * offCentre) / 3,
        (rest * (span - 3 * at * at)) / 6,
        (offCentre * (1 + 2 * product)) / 24,
      );
    }
  }
}

const REAR = new Station(-1);
const FRONT = new Station(1);

/** What holds for the whole stroke. Weights are those of one rod. */
interface Rods {
  cycle: Cycle;
  weightY: number;
  weightZ: number;
}

/** The square of the tool's greatest move, where the two stations are. */
function sagAt(x: RodInputs, { cycle: { steady, phases }, weightY, weightZ }: Rods): number {
  const rear = REAR.deflection;
  const front = FRONT.deflection;
  const perSpacing = 1 / x.bushSpacing;
  const meanZ = (steady.fixedZ + steady.floatingZ) / 2;
  const roll = ((steady.floatingZ - steady.fixedZ) * (rear.even + front.even)) / (2 * x.rodSpacing);
  let greatest = 0;
  for (let index = 0; index < phases.length; index++) {
    const { coupleY, coupleZ } = phases[index];
    const rearY = rear.even * steady.fixedY + rear.weight * weightY + rear.couple * coupleY;
    const frontY = front.even * steady.fixedY + front.weight * weightY + front.couple * coupleY;
    const rearZ = rear.even * meanZ + rear.weight * weightZ + rear.couple * coupleZ;
    const frontZ = front.even * meanZ + front.weight * weightZ + front.couple * coupleZ;
    const move = moveOfTool(x, {
      sway: (rearY + frontY) / 2,
      heave: (rearZ + frontZ) / 2,
      roll,
      pitch: (rearZ - frontZ) * perSpacing,
      yaw: (frontY - rearY) * perSpacing,
    });
    const square = move.x * move.x + move.y * move.y + move.z * move.z;
    if (square > greatest) greatest = square;
  }
  return greatest;
}

/** The square of the greatest angle at one end, on either rod, against the line to the other end. */
function tiltAt(
  x: RodInputs,
  here: Station,
  there: Station,
  { cycle: { steady, phases }, weightY, weightZ }: Rods,
): number {
  const perSpacing = x.rodLength / x.bushSpacing;
  const perEven = here.slope.even - (there.deflection.even - here.deflection.even) * perSpacing;
  const perCouple = here.slope.couple - (there.deflection.couple - here.deflection.couple) * perSpacing;
  const perWeight = here.slope.weight - (there.deflection.weight - here.deflection.weight) * perSpacing;
  const floatingY = perWeight * weightY;
  const fixedY = floatingY + perEven * steady.fixedY;
  const floatingZ = perWeight * weightZ + perEven * steady.floatingZ;
  const fixedZ = perWeight * weightZ + perEven * steady.fixedZ;
  let greatest = 0;
  for (let index = 0; index < phases.length; index++) {
    const { coupleY, coupleZ } = phases[index];
    const fixed = (fixedY + perCouple * coupleY) ** 2 + (fixedZ + perCouple * coupleZ) ** 2;
    const floating = floatingY * floatingY + (floatingZ + perCouple * coupleZ) ** 2;
    if (fixed > greatest) greatest = fixed;
    if (floating > greatest) greatest = floating;
  }
  return greatest;
}

/** The greatest of each, over the phases and the stroke, which is centred. Every load has the wrong sign, which changes no magnitude. */
export function bendRods(x: RodInputs, cycle: Cycle): { sag: number; tilt: number } {
  if (x.rodSupport === "full") return { sag: 0, tilt: 0 };
  const length = x.rodLength;
  const isClamped = x.rodSupport === "clamped";
  const area = (Math.PI / 4) * x.diameter * x.diameter;
  const stiffness = (x.baseModulus * area * area) / (4 * Math.PI);
  const weight = ROD_DENSITY * GRAVITY * area * length;
  const rods = {
    cycle,
    weightY: x.mounting === "wall" ? weight : 0,
    weightZ: x.mounting === "floor" ? weight : 0,
  };
  const free = 1 - x.bushSpacing / length;
  const travel = x.stroke / length;

  let sag = 0;
  let tilt = 0;
  for (let place = 0; place < PLACES; place++) {
    const behind = free / 2 + travel * (place / (PLACES - 1) - 1 / 2);
    REAR.moveTo(behind, free - behind, isClamped);
    FRONT.moveTo(free - behind, behind, isClamped);
    sag = Math.max(sag, sagAt(x, rods));
    tilt = Math.max(tilt, tiltAt(x, REAR, FRONT, rods), tiltAt(x, FRONT, REAR, rods));
  }
  const unitAngle = (length * length) / stiffness;
  return { sag: Math.sqrt(sag) * unitAngle * length, tilt: Math.sqrt(tilt) * unitAngle };
}
