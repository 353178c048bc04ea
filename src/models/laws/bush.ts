// A pressed-in bush on its rod: what `bushing` and `carriage` share.
import { formatNumber } from "../../wording/format.js";
import { type Block, type Caution, type Invalid, invalid } from "../define-model.js";
import type { BushInputs } from "./bush-inputs.js";
import { depthAt, depthGained, halfAngleAt, meansAt, overlapGained, type Seat } from "./contact-arc.js";
import { Bed } from "./elastic-bed.js";
import { clearanceLostPerKelvin, coolingOf, LACKS_EXPANSION, restClearanceOf } from "./thermal.js";

export const BUSH_LIMITS = {
  pressure: {
    require: "meanPressure <= bushPressureLimit",
    caution: "meanPressure exceeds the pressure limit of the bush's material",
  },
  pv: { require: "pv <= bushPvLimit", caution: "pv exceeds the pv limit of the bush's material" },
  speed: {
    require: "speed <= bushSpeedLimit",
    caution: "the speed exceeds the speed limit of the bush's material",
    optional: true,
  },
  temperature: {
    require: "surfaceTemperature <= bushTemperatureLimit",
    caution: "surfaceTemperature exceeds the temperature limit of the bush's material",
  },
  wall: {
    require: "wearDepth <= wallThickness",
    caution: "wearDepth exceeds wallThickness: the bush has worn through",
  },
};

const PEAK_PRESSURE = "contactPressure is over four times the pressure limit of the bush's material";
const NOT_STEEL = "by its modulus the rod is not steel, and the materials' wear factors are for steel";
const HEAT_LEFT_OUT =
  "runningClearance leaves out the heat of friction, which needs the bush's friction, and the expansion and conductivity of bush and rod";
const REVERSED =
  "reverseForce exceeds force or meanForce, so pressure, heat and life are those of the lighter side: give the greatest load as force, and the side that wears more as meanForce";
const OWN_DISTANCE =
  "distance differs between the load cases, and one bush runs them all: give the whole distance once, and each case its share of it";

/** By more than rounding. */
function exceeds(value: number, other: number): boolean {
  return value > other * (1 + 1e-9);
}

/** What one bush bears. */
export interface Duty {
  /** The greatest load. */
  force: number;
  tilt: number;
  /** The load whose friction warms the bush; else `force`. */
  runningForce?: number;
  /** The loads that wear the bush's two sides, each averaged over the whole distance; else `force`, and 0. */
  meanForce?: number;
  reverseForce?: number;
  /** Those times the wear factor, over all load cases. They take the place of the loads, but for a `meanForce` that is given. */
  meanWearRate?: number;
  reverseWearRate?: number;
  /** Over all load cases, likewise. */
  meanDistance?: number;
  /** The mean; else the bush is at rest. */
  speed?: number;
  topSpeed?: number;
  stroke?: number;
}

/**
 * What decides whether a bush is sound is computed at once, and all else when it is read. One object serves row after row,
 * to spare the garbage. Depths are in rest clearances.
 */
export class Bush implements Seat {
  restClearance = Number.NaN;
  runningClearance = Number.NaN;
  surfaceTemperature = Number.NaN;
  meanPressure = Number.NaN;
  pv = Number.NaN;
  wearDepth = Number.NaN;
  play = Number.NaN;
  drop = Number.NaN;
  overlap = Number.NaN;
  depth = Number.NaN;
  /** The volume that the loaded side loses in each metre: k·F, whatever the history of the pressure. */
  private wearRate = Number.NaN;
  /** What the mean overlap gains from a volume that is worn away; NaN without a wear factor. */
  private overlapPerVolume = Number.NaN;
  private readonly bed = new Bed();
  private x!: BushInputs;
  private duty!: Duty;

  run(x: BushInputs, duty: Duty, caution: Caution, block?: Block): this | Invalid {
    const { force, runningForce = force, speed = 0 } = duty;
    const atRest = restClearanceOf(x);
    if (Number.isNaN(atRest)) return invalid(LACKS_EXPANSION);
    if (atRest <= 0) return seized(atRest);
    const area = x.diameter * x.bushLength;
    const work = runningForce * speed;
    const rise = work === 0 ? 0 : ((x.bushFriction ?? Number.NaN) * work) / coolingOf(x, duty.stroke ?? 0);
    const lost = rise === 0 ? 0 : rise * clearanceLostPerKelvin(x);
    const running = Number.isNaN(lost) ? atRest : atRest - lost;
    if (running <= 0) return seized(running, describeHeat(x, rise, work / area));
    if (x.allowedWear > x.wallThickness) return invalid("allowedWear exceeds wallThickness");

    this.x = x;
    this.duty = duty;
    this.restClearance = atRest;
    this.runningClearance = running;
    this.surfaceTemperature = x.temperature + rise;
    this.meanPressure = force / area;
    this.pv = work / area;
    this.drop = (Math.abs(duty.tilt) * x.bushLength) / atRest;
    const wearFactor = x.bushWearFactor ?? 0;
    this.overlapPerVolume = x.bushWearFactor === undefined ? Number.NaN : 2 / (area * atRest);
    const isPooled = duty.meanWearRate !== undefined && duty.meanForce === undefined;
    this.wearRate = isPooled ? (duty.meanWearRate as number) : wearFactor * (duty.meanForce ?? force);
    const reverseRate = duty.reverseWearRate ?? wearFactor * (duty.reverseForce ?? 0);
    const loadedSide = this.wornAt(this.wearRate);
    const reverseSide = reverseRate > 0 ? this.wornAt(reverseRate) : 0;
    this.wearDepth = Math.max(loadedSide, reverseSide);
    this.play = 2 * atRest + loadedSide + reverseSide;
    this.overlap = this.bed.overlapAt(x, force / (x.bushLength * atRest), block);
    this.depth = depthAt(this.overlap, this.drop);
    if (this.drop > 2 + this.depth) return invalid("the rod binds across the bush: the tilt is too large");
    raiseCautions(x, this, duty.topSpeed ?? speed, caution);
    if (Number.isNaN(lost)) caution(HEAT_LEFT_OUT);
    if (exceeds(duty.reverseForce ?? 0, force) || exceeds(reverseRate, this.wearRate)) caution(REVERSED);
    if (isPooled && exceeds(duty.meanDistance ?? 0, x.distance ?? 0)) caution(OWN_DISTANCE);
    return this;
  }

  /** The depth that is worn away over the distance, at a rate of k·F. */
  wornAt(wearRate: number): number {
    const worn = this.overlapPerVolume * wearRate * (this.x.distance ?? 0);
    return worn > 0 ? this.restClearance * depthAt(worn, this.drop) : worn;
  }

  /** The distance over which the mean overlap gains so much. */
  pathToGain(overlap: number): number {
    return overlap / (this.overlapPerVolume * this.wearRate);
  }

  get deflection(): number {
    return this.depth * this.restClearance;
  }

  /** δ0/c, where R·ε·G = c·F/L. */
  get contactPressure(): number {
    return this.overlap === 0 ? 0 : (2 * this.meanPressure * this.depth) / this.overlap;
  }

  get wear(): number {
    return (
      this.restClearance * depthGained(this, this.overlapPerVolume * this.wearRate * (this.x.distance ?? 0))
    );
  }

  get frictionPath(): number {
    return this.pathToGain(overlapGained(this, this.x.allowedWear / this.restClearance));
  }

  get life(): number {
    return this.frictionPath / (this.duty.speed ?? 0);
  }

  private get wornDepth(): number {
    return this.depth + this.x.allowedWear / this.restClearance;
  }

  get wornHalfAngle(): number {
    return halfAngleAt(this.wornDepth);
  }

  get wornPressure(): number {
    return (2 * this.meanPressure) / meansAt(this.wornDepth, this.drop).slope;
  }

  get frictionForce(): number {
    const { sine, slope } = meansAt(this.wornDepth, this.drop);
    return ((this.x.bushFriction ?? Number.NaN) * this.duty.force * 2 * sine) / slope;
  }
}

function seized(clearance: number, cause = ""): Invalid {
  const detail = `running clearance is ${Math.round(clearance * 1e7) / 10} um${cause}`;
  return { ...invalid("the running clearance is not above 0: the bush seizes"), detail };
}

/** With the limits that it passes, since a bush that seizes has no outputs to hold against them. */
function describeHeat(x: BushInputs, rise: number, pv: number): string {
  const celsius = (kelvin: number): string => `${formatNumber(kelvin - 273.15, 3)} degC`;
  const { bushTemperatureLimit: hottest = Infinity, bushPvLimit = Infinity } = x;
  const surface = x.temperature + rise;
  const tooHot = surface > hottest ? `, against a limit of ${celsius(hottest)}` : "";
  const tooFast = pv > bushPvLimit ? `, and pv at ${formatNumber(pv / bushPvLimit, 3)} times its limit` : "";
  return `, with the surface at ${celsius(surface)}${tooHot}${tooFast}`;
}

function raiseCautions(x: BushInputs, bush: Bush, topSpeed: number, caution: Caution): void {
  const pressureLimit = x.bushPressureLimit ?? Infinity;
  if (bush.meanPressure > pressureLimit) caution(BUSH_LIMITS.pressure.caution);
  if (bush.pv > (x.bushPvLimit ?? Infinity)) caution(BUSH_LIMITS.pv.caution);
  if (topSpeed > (x.bushSpeedLimit ?? Infinity)) caution(BUSH_LIMITS.speed.caution);
  if (bush.surfaceTemperature > (x.bushTemperatureLimit ?? Infinity) + 1e-9)
    caution(BUSH_LIMITS.temperature.caution);
  if (bush.wearDepth > x.wallThickness) caution(BUSH_LIMITS.wall.caution);
  if (bush.contactPressure > 4 * pressureLimit) caution(PEAK_PRESSURE);
  if (x.baseModulus < 170e9 || x.baseModulus > 250e9) caution(NOT_STEEL);
}
