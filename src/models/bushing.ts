import { defineModel, type InputValues, invalid, material, quantity } from "./define-model.js";
import { depthAt, depthGained, halfAngleAt, meansAt, overlapGained } from "./laws/contact-arc.js";
import { elasticBed } from "./laws/elastic-bed.js";
import { propertyInputs } from "./materials.js";

const ASSEMBLY_TEMPERATURE = 293.15;
const WHEN_HOT_OR_COLD = { offDefault: "temperature" };

const INPUTS = {
  force: quantity("N", "Radial load on the bush", { above: 0 }),
  diameter: quantity("mm", "Diameter of the rod", { above: 0 }),
  bushLength: quantity("mm", "Length of the bush", { above: 0 }),
  wallThickness: quantity("mm", "Thickness of the bush's wall", { above: 0 }),
  radialClearance: quantity("mm", "Bore radius minus rod radius, as assembled and at 20 °C"),
  bush: material("Material of the bush", { default: "pom" }),
  base: material("Material of the rod", { default: "steel" }),
  housing: material("Material of the housing", { default: "steel" }),
  temperature: quantity("degC", "Temperature of all three parts", { above: -273.15, default: 20 }),
  swelling: quantity("", "Linear strain of the bush from moisture", { default: 0 }),
  tilt: quantity("mrad", "Tilt of the rod in the bush, either way in the load's plane", { default: 0 }),
  allowedWear: quantity("mm", "Wear depth that ends the life", { above: 0, default: 0.2 }),
  meanForce: quantity("N", "Load averaged over the sliding distance of a duty cycle; else force", {
    atLeast: 0,
    optional: true,
  }),
  speed: quantity("m/s", "Mean sliding speed", { atLeast: 0, optional: true }),
  distance: quantity("km", "Sliding distance at which to give wear and play", { atLeast: 0, optional: true }),
  ...propertyInputs("bush", ["modulus", "poisson"]),
  ...propertyInputs("bush", ["expansion"], WHEN_HOT_OR_COLD),
  ...propertyInputs("bush", ["wearFactor"], { outputs: ["frictionPath", "life", "wear", "play"] }),
  ...propertyInputs("bush", ["friction"], { outputs: ["frictionForce"] }),
  ...propertyInputs("bush", ["pressureLimit", "pvLimit", "temperatureLimit"]),
  ...propertyInputs("base", ["modulus", "poisson"]),
  ...propertyInputs("base", ["expansion"], WHEN_HOT_OR_COLD),
  ...propertyInputs("housing", ["modulus", "poisson"]),
  ...propertyInputs("housing", ["expansion"], WHEN_HOT_OR_COLD),
};

type Inputs = InputValues<typeof INPUTS>;

/** The housing holds the bush, so what it grows beyond the housing goes into the bore. NaN if an expansion is lacking. */
function runningClearanceOf(x: Inputs): number {
  const warming = x.temperature - ASSEMBLY_TEMPERATURE;
  // The margin is for the rounding of 68 °F.
  const strain = (expansion = Number.NaN): number => (Math.abs(warming) < 1e-9 ? 0 : expansion * warming);
  const housingStrain = strain(x.housingExpansion);
  const growth = strain(x.bushExpansion) - housingStrain + x.swelling;
  const radius = x.diameter / 2;
  const outerRadius = radius + x.wallThickness;
  const wallShare =
    (x.wallThickness * (radius + outerRadius)) /
    (radius * radius + (1 - 2 * x.bushPoisson) * outerRadius * outerRadius);
  const boreClosure = (1 + x.bushPoisson) * growth * radius * wallShare;
  return x.radialClearance - boreClosure - radius * (strain(x.baseExpansion) - housingStrain);
}

/** Half the arc of contact at the loaded edge, in radians. The lengths are in any one unit. */
export function contactHalfAngles(
  runningClearance: number,
  deflection: number,
  wear: number,
): { whenNew: number; whenWorn: number } {
  return {
    whenNew: halfAngleAt(deflection / runningClearance),
    whenWorn: halfAngleAt((deflection + wear) / runningClearance),
  };
}

/** In the order in which they are raised. */
const BUSHING_CAUTIONS = {
  pressure: "meanPressure exceeds the pressure limit of the bush's material",
  pv: "pv exceeds the pv limit of the bush's material",
  temperature: "the temperature exceeds the temperature limit of the bush's material",
  wornThrough: "the wear exceeds wallThickness: the bush has worn through",
};

export const bushing = defineModel({
  name: "bushing",
  summary: "Play, pressure and wear life of a pressed-in bush that beds in",
  source: "Archard's wear law on an elastic bed, whose compliance is fitted to plane-strain elasticity",
  inputs: INPUTS,
  outputs: {
    runningClearance: quantity("mm", "Radial clearance when new, at the temperature and with the swelling"),
    meanPressure: quantity("MPa", "Load over diameter times length"),
    contactPressure: quantity("MPa", "Peak pressure when new, at the loaded edge"),
    deflection: quantity("um", "How far the rod sinks in when new, at the loaded edge"),
    frictionPath: quantity("km", "Sliding distance until the allowed wear"),
    wornHalfAngle: quantity("deg", "Half-angle of the contact at the end of life, at the loaded edge"),
    wornPressure: quantity("MPa", "Peak pressure at the end of life"),
    frictionForce: quantity("N", "Friction force at the end of life"),
    pv: quantity("MPa*m/s", "meanPressure times the speed", { needs: "speed" }),
    life: quantity("h", "Sliding time until the allowed wear", { needs: "speed" }),
    wear: quantity("mm", "How much further the rod has sunk after the distance", { needs: "distance" }),
    play: quantity("mm", "Twice runningClearance, plus the wear", { needs: "distance" }),
  },
  limits: {
    pressure: { require: "meanPressure <= bushPressureLimit", caution: BUSHING_CAUTIONS.pressure },
    pv: { require: "pv <= bushPvLimit", caution: BUSHING_CAUTIONS.pv },
    temperature: { require: "temperature <= bushTemperatureLimit", caution: BUSHING_CAUTIONS.temperature },
    wall: { require: "wear <= wallThickness", caution: BUSHING_CAUTIONS.wornThrough },
  },
  evaluate(x, caution) {
    const clearance = runningClearanceOf(x);
    if (Number.isNaN(clearance)) {
      return invalid("away from 20 °C it needs bushExpansion, baseExpansion and housingExpansion");
    }
    if (clearance <= 0) {
      const detail = `running clearance is ${Math.round(clearance * 1e7) / 10} um`;
      return { ...invalid("the running clearance is not above 0: the bush seizes"), detail };
    }
    if (x.allowedWear > x.wallThickness) return invalid("allowedWear exceeds wallThickness");

    // Depths are in clearances, and volumes in `unitVolume`.
    const radius = x.diameter / 2;
    const unitVolume = radius * clearance * x.bushLength;
    const drop = (Math.abs(x.tilt) * x.bushLength) / clearance;
    const bed = elasticBed(x, x.force / x.bushLength, clearance);
    const newDepth = drop === 0 ? bed.depth : depthAt(bed.overlap, drop, bed.depth);
    const seat = { depth: newDepth, drop, overlap: bed.overlap };
    if (drop > 2 + newDepth) return invalid("the rod binds across the bush: the tilt is too large");

    // Whatever the history of the pressure, the overlap grows by k·Fm·s.
    const wearRate = ((x.bushWearFactor ?? Number.NaN) * (x.meanForce ?? x.force)) / unitVolume;
    const allowedDepth = x.allowedWear / clearance;
    const frictionPath = overlapGained(seat, allowedDepth) / wearRate;
    const wear = x.distance === undefined ? undefined : clearance * depthGained(seat, wearRate * x.distance);

    const wornDepth = newDepth + allowedDepth;
    const worn = meansAt(wornDepth, drop);
    const wornPressure = x.force / (radius * x.bushLength * worn.slope);
    const normalForce = wornPressure * x.diameter * x.bushLength * worn.sine;
    const meanPressure = x.force / (x.diameter * x.bushLength);
    const pv = x.speed === undefined ? undefined : meanPressure * x.speed;

    if (meanPressure > (x.bushPressureLimit ?? Infinity)) caution(BUSHING_CAUTIONS.pressure);
    if ((pv ?? 0) > (x.bushPvLimit ?? Infinity)) caution(BUSHING_CAUTIONS.pv);
    if (x.temperature > (x.bushTemperatureLimit ?? Infinity) + 1e-9) caution(BUSHING_CAUTIONS.temperature);
    if ((wear ?? 0) > x.wallThickness) caution(BUSHING_CAUTIONS.wornThrough);
    return {
      runningClearance: clearance,
      meanPressure,
      contactPressure: (newDepth * clearance) / bed.compliance,
      deflection: newDepth * clearance,
      frictionPath,
      wornHalfAngle: halfAngleAt(wornDepth),
      wornPressure,
      frictionForce: (x.bushFriction ?? Number.NaN) * normalForce,
      pv,
      life: x.speed === undefined ? undefined : frictionPath / x.speed,
      wear,
      play: wear === undefined ? undefined : 2 * clearance + wear,
    };
  },
});
