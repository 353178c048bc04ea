import { indexesTo } from "../../numeric/indexes.js";
import { choice, defineModel, invalid, quantity } from "../define-model.js";
import { BUSH_LIMITS, Bush } from "../laws/bush.js";
import { BUSH_INPUTS, MEAN_DISTANCE, WEAR_INPUTS, WEAR_RATE } from "../laws/bush-inputs.js";
import { meansAt } from "../laws/contact-arc.js";
import { bendRods, moveOfTool } from "./rods.js";
import {
  averageLoads,
  BUSHES,
  endOf,
  LOAD_INPUTS,
  type LoadInputs,
  MEAN_LOADS,
  SUPPORTS,
  solveCycle,
} from "./statics.js";

const BUSH = new Bush();
const MEANS = new Float64Array(MEAN_LOADS);
/** The same times the wear factor. */
const RATES = new Float64Array(MEAN_LOADS);
const LOAD_NAMES = indexesTo(BUSHES).map((bush) => `meanLoad${bush}`);
const RATE_NAMES = indexesTo(MEAN_LOADS).map((index) => `wearRate${index}`);
const OF_DUTY_CYCLE = {
  ...Object.fromEntries(LOAD_NAMES.map((name) => [name, quantity("N", "A bush's mean load")])),
  ...Object.fromEntries(RATE_NAMES.map((name) => [name, WEAR_RATE])),
  meanDistance: MEAN_DISTANCE,
};
const BY_NAME = {
  ...Object.fromEntries(Object.keys(OF_DUTY_CYCLE).map((name) => [name, 0.5])),
  meanDistance: 0.5,
};

const meanLoads = defineModel({
  name: "carriage loads",
  summary: "The loads that wear a carriage's bushes, on each of their sides",
  inputs: { ...LOAD_INPUTS, ...WEAR_INPUTS },
  outputs: OF_DUTY_CYCLE,
  evaluate(x) {
    const cycle = solveCycle(x);
    if ("invalid" in cycle) return cycle;
    averageLoads(cycle, MEANS);
    const byName: Record<string, number> = BY_NAME;
    for (let bush = 0; bush < BUSHES; bush++) byName[LOAD_NAMES[bush]] = MEANS[bush];
    for (let index = 0; index < MEAN_LOADS; index++)
      byName[RATE_NAMES[index]] = (x.bushWearFactor ?? 0) * MEANS[index];
    BY_NAME.meanDistance = x.distance ?? 0;
    return BY_NAME;
  },
});

/** Fills the rates of wear. If there are several load cases, they and the bushes' mean loads become those of them all. */
function takeDutyCycle(x: Record<string, number | undefined>): void {
  if (x.meanDistance === undefined) {
    const wearFactor = x.bushWearFactor ?? 0;
    for (let index = 0; index < MEAN_LOADS; index++) RATES[index] = wearFactor * MEANS[index];
    return;
  }
  for (let bush = 0; bush < BUSHES; bush++) MEANS[bush] = x[LOAD_NAMES[bush]] as number;
  for (let index = 0; index < MEAN_LOADS; index++) RATES[index] = x[RATE_NAMES[index]] as number;
}

function greatestOfBushes(loads: Float64Array): number {
  return Math.max(loads[0], loads[1], loads[2], loads[3]);
}

/** Each support can cross its whole gap, and in the worst case all move the tool the same way. */
function playsOf(x: LoadInputs, bush: Bush): { playX: number; playY: number; playZ: number } {
  const plays = { playX: 0, playY: 0, playZ: 0 };
  for (let support = 0; support < SUPPORTS; support++) {
    const worn = bush.wornAt(RATES[BUSHES + support]) + bush.wornAt(RATES[BUSHES + SUPPORTS + support]);
    const gap = 2 * bush.restClearance + worn;
    const inZ = support < BUSHES ? gap : 0;
    const inY = gap - inZ;
    const lean = endOf(support) / x.bushSpacing;
    const roll = (support < 2 ? -inZ : inZ) / (2 * x.rodSpacing);
    const move = moveOfTool(x, {
      sway: inY / 2,
      heave: inZ / 4,
      roll,
      pitch: (-lean * inZ) / 2,
      yaw: lean * inY,
    });
    plays.playX += Math.abs(move.x);
    plays.playY += Math.abs(move.y);
    plays.playZ += Math.abs(move.z);
  }
  return plays;
}

const BINDS = "the rods bend so far that they bind in the bushes";
const WITH_DISTANCE = { needs: "distance" };

export const carriage = defineModel({
  name: "carriage",
  summary: "Loads, play, sag and jamming of a table on two rods and four bushes",
  source: "Statics of a rigid table with friction, on rods that bend as beams; each bush as in bushing",
  inputs: {
    rodLength: quantity("mm", "Length of a rod between its supports", { above: 0 }),
    rodSupport: choice(["pinned", "clamped", "full"], "How the rods are held: at their ends, or all along", {
      default: "pinned",
    }),
    ...LOAD_INPUTS,
    ...BUSH_INPUTS,
    bushFriction: LOAD_INPUTS.bushFriction,
  },
  outputs: {
    bushForce: quantity("N", "Greatest load on a bush, in any phase"),
    meanForce: quantity("N", "Greatest of the bushes' loads averaged over the distance, of all load cases"),
    driveForce: quantity("N", "Greatest force of the drive"),
    jamming: quantity("", "Share of the drive's push that its own moment turns into friction; at 1 it jams"),
    topSpeed: quantity("m/s", "The speed that is reached within the stroke"),
    meanPressure: quantity("MPa", "bushForce over diameter times length"),
    contactPressure: quantity("MPa", "Peak pressure when new, under bushForce"),
    pv: quantity("MPa*m/s", "Pressure of the greatest mean load, times the mean speed"),
    surfaceTemperature: quantity("degC", "Temperature of that bush's sliding surface, in continuous running"),
    runningClearance: quantity(
      "mm",
      "Its radial clearance when new, with the swelling and the heat of friction",
    ),
    frictionPath: quantity("km", "Sliding distance until meanForce has worn away allowedWear"),
    life: quantity("h", "Sliding time until then"),
    sag: quantity("mm", "Greatest move of the tool as the rods bend"),
    tilt: quantity("mrad", "Greatest angle of a bent rod in a bush"),
    wearDepth: quantity("mm", "Depth that meanForce wears away", WITH_DISTANCE),
    playX: quantity("mm", "Play at the tool after the distance, along the rods", WITH_DISTANCE),
    playY: quantity("mm", "Likewise, across the rods", WITH_DISTANCE),
    playZ: quantity("mm", "Likewise, normal to their plane", WITH_DISTANCE),
    play: quantity("mm", "The greatest of the three", WITH_DISTANCE),
  },
  limits: {
    ...BUSH_LIMITS,
    speed: { ...BUSH_LIMITS.speed, require: "topSpeed <= bushSpeedLimit" },
    binding: { require: "tilt * bushLength / (1 rad) <= 2 * runningClearance", caution: BINDS },
  },
  meanLoads,
  evaluate(x, caution, block) {
    // The margins keep rounding from deciding parts that just fit.
    if (x.stroke + x.bushSpacing + x.bushLength > x.rodLength * (1 + 1e-12)) {
      return invalid("the rods are too short: stroke, bushSpacing and bushLength together exceed rodLength");
    }
    if (
      x.bushLength > x.bushSpacing * (1 + 1e-12) ||
      x.diameter + 2 * x.wallThickness > x.rodSpacing * (1 + 1e-12)
    ) {
      return invalid("the bushes overlap: bushSpacing or rodSpacing is too small for them");
    }
    const cycle = solveCycle(x);
    if ("invalid" in cycle) return cycle;
    const { phases, topSpeed, meanSpeed: speed } = cycle;
    let driveForce = 0;
    for (const phase of phases) driveForce = Math.max(driveForce, Math.abs(phase.driveForce));
    const force = averageLoads(cycle, MEANS);
    const runningForce = greatestOfBushes(MEANS);
    const ofAllCases = x as object as Record<string, number | undefined>;
    takeDutyCycle(ofAllCases);
    const meanForce = greatestOfBushes(MEANS);
    const duty = {
      force,
      runningForce,
      meanWearRate: greatestOfBushes(RATES),
      meanDistance: ofAllCases.meanDistance,
      speed,
      topSpeed,
      stroke: x.stroke,
      tilt: 0,
    };
    const bush = BUSH.run(x, duty, caution, block);
    if ("invalid" in bush) return bush;

    const { playX, playY, playZ } = playsOf(x, bush);
    const { sag, tilt } = bendRods(x, cycle);
    if (tilt * x.bushLength > 2 * bush.runningClearance) caution(BINDS);
    const frictionPath = bush.pathToGain(meansAt(x.allowedWear / bush.restClearance, 0).overlap);
    return {
      bushForce: force,
      meanForce,
      driveForce,
      jamming: cycle.jamming,
      topSpeed,
      meanPressure: bush.meanPressure,
      contactPressure: bush.contactPressure,
      pv: bush.pv,
      surfaceTemperature: bush.surfaceTemperature,
      runningClearance: bush.runningClearance,
      frictionPath,
      life: frictionPath / speed,
      sag,
      tilt,
      wearDepth: bush.wearDepth,
      playX,
      playY,
      playZ,
      play: Math.max(playX, playY, playZ),
    };
  },
});
