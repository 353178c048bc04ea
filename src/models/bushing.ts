import { defineModel, quantity } from "./define-model.js";
import { BUSH_LIMITS, Bush } from "./laws/bush.js";
import { BUSH_INPUTS, MEAN_DISTANCE, WEAR_INPUTS, WEAR_RATE } from "./laws/bush-inputs.js";

const LOADS = {
  force: quantity("N", "Radial load on the bush", { atLeast: 0 }),
  reverseForce: quantity("N", "Load on the opposite side, averaged over the whole distance", {
    atLeast: 0,
    default: 0,
  }),
};

const meanLoads = defineModel({
  name: "bushing loads",
  summary: "The loads that wear a bush's two sides",
  inputs: { ...LOADS, ...WEAR_INPUTS },
  outputs: { meanWearRate: WEAR_RATE, reverseWearRate: WEAR_RATE, meanDistance: MEAN_DISTANCE },
  evaluate: ({ force, reverseForce, bushWearFactor = 0, distance = 0 }) => ({
    meanWearRate: bushWearFactor * force,
    reverseWearRate: bushWearFactor * reverseForce,
    meanDistance: distance,
  }),
});

const BUSH = new Bush();
const WITH_SPEED = { needs: "speed" };
const WITH_DISTANCE = { needs: "distance" };

export const bushing = defineModel({
  name: "bushing",
  summary: "Play, pressure, heat and wear life of a pressed-in bush that beds in",
  source: "Archard's wear law on an elastic bed, whose compliance is fitted to plane-strain elasticity",
  inputs: {
    ...LOADS,
    meanForce: quantity("N", "Load averaged over the whole distance; else force, over all load cases", {
      atLeast: 0,
      optional: true,
    }),
    speed: quantity("m/s", "Mean sliding speed", { atLeast: 0, optional: true }),
    stroke: quantity("mm", "Stroke along the rod, over which it cools", { atLeast: 0, default: 0 }),
    tilt: quantity("mrad", "Tilt of the rod in the bush, either way in the load's plane", { default: 0 }),
    ...BUSH_INPUTS,
  },
  outputs: {
    runningClearance: quantity("mm", "Radial clearance when new, with the swelling and the heat of friction"),
    restClearance: quantity("mm", "The same without the heat of friction"),
    surfaceTemperature: quantity("degC", "Temperature of the sliding surface, in continuous running"),
    meanPressure: quantity("MPa", "Load over diameter times length"),
    contactPressure: quantity("MPa", "Peak pressure when new, at the loaded edge"),
    deflection: quantity("um", "How far the rod sinks in when new, at the loaded edge"),
    frictionPath: quantity("km", "Sliding distance until the allowed wear"),
    wornHalfAngle: quantity("deg", "Half-angle of the contact at the end of life, at the loaded edge"),
    wornPressure: quantity("MPa", "Peak pressure at the end of life"),
    frictionForce: quantity("N", "Friction force at the end of life"),
    pv: quantity("MPa*m/s", "meanPressure times the speed", WITH_SPEED),
    life: quantity("h", "Sliding time until the allowed wear", WITH_SPEED),
    wear: quantity("mm", "How much further the loaded rod has sunk after the distance", WITH_DISTANCE),
    wearDepth: quantity("mm", "Depth that is worn away, on the side that wears more", WITH_DISTANCE),
    play: quantity("mm", "Twice restClearance, plus what is worn away on both sides", WITH_DISTANCE),
  },
  limits: BUSH_LIMITS,
  meanLoads,
  evaluate: (x, caution, block) => BUSH.run(x, x, caution, block),
});
