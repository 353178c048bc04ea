// The inputs that describe a pressed-in bush on its rod, for every model that has one.
import { type InputValues, material, quantity } from "../define-model.js";
import { propertyInputs, SERVICE_PROPERTIES } from "../materials.js";

export const WHEN_HOT_OR_COLD = { offDefault: "temperature" };
const OF_WEAR = ["frictionPath", "life", "wear", "wearDepth", "play", "playX", "playY", "playZ"];

export const BUSH_INPUTS = {
  diameter: quantity("mm", "Diameter of the rod", { above: 0 }),
  bushLength: quantity("mm", "Length of the bush", { above: 0 }),
  wallThickness: quantity("mm", "Thickness of the bush's wall", { above: 0 }),
  radialClearance: quantity("mm", "Bore radius minus rod radius, as assembled and at 20 °C"),
  bush: material("Material of the bush", { default: "pom" }),
  base: material("Material of the rod", { default: "steel" }),
  housing: material("Material of the housing", { default: "steel" }),
  temperature: quantity("degC", "Temperature of the surroundings and the housing", {
    above: -273.15,
    default: 20,
  }),
  swelling: { ...SERVICE_PROPERTIES.swelling, filledBy: { part: "bush", property: "swelling" } },
  cooling: quantity("W/K", "Heat flow from the sliding surface per kelvin; else estimated", {
    above: 0,
    optional: true,
  }),
  allowedWear: quantity("mm", "Wear depth that ends the life", { above: 0, default: 0.2 }),
  distance: quantity("km", "Sliding distance at which to give wear and play", { atLeast: 0, optional: true }),
  ...propertyInputs("bush", ["modulus", "poisson", "conductivity"]),
  ...propertyInputs("bush", ["expansion"], WHEN_HOT_OR_COLD),
  ...propertyInputs("bush", ["wearFactor"], { outputs: OF_WEAR }),
  ...propertyInputs("bush", ["friction"], {
    outputs: ["frictionForce"],
    outputsWith: { speed: ["surfaceTemperature"] },
  }),
  ...propertyInputs("bush", ["pressureLimit", "pvLimit", "temperatureLimit", "speedLimit"]),
  ...propertyInputs("base", ["modulus", "poisson", "conductivity"]),
  ...propertyInputs("base", ["expansion"], WHEN_HOT_OR_COLD),
  ...propertyInputs("housing", ["modulus", "poisson"]),
  ...propertyInputs("housing", ["expansion"], WHEN_HOT_OR_COLD),
};

export type BushInputs = InputValues<typeof BUSH_INPUTS>;

/** For the model of a part's `meanLoads`: what its wear depends on besides the loads, and how the distance is pooled. */
export const WEAR_INPUTS = { bushWearFactor: BUSH_INPUTS.bushWearFactor, distance: BUSH_INPUTS.distance };
export const WEAR_RATE = quantity("mm^3/m", "A mean load times the wear factor");
export const MEAN_DISTANCE = quantity("km", "The distance; else 0");
