import { defineModel, invalid, quantity } from "./define-model.js";
import { BUSH_INPUTS, WHEN_HOT_OR_COLD } from "./laws/bush-inputs.js";
import { LACKS_EXPANSION, thermalStrain } from "./laws/thermal.js";
import { propertyInputs } from "./materials.js";

const LOOSE = "the bush comes loose: no interference is left at this temperature once it has relaxed";
const TOO_HOT = "temperature exceeds the temperature limit of the bush's material";

/** Lamé: the hoop stress at either face of a ring, over a pressure on that face. */
function hoopFactor(inner: number, outer: number): number {
  return (outer * outer + inner * inner) / (outer * outer - inner * inner);
}

export const pressFit = defineModel({
  name: "press-fit",
  summary: "Whether a pressed-in bush stays in, and how far its bore closes",
  source: "Lamé's thick rings, with free ends",
  inputs: {
    diameter: quantity("mm", "Bore of the bush", { above: 0 }),
    bushLength: BUSH_INPUTS.bushLength,
    wallThickness: BUSH_INPUTS.wallThickness,
    interference: quantity("mm", "Outer diameter of the bush minus the housing's bore, at 20 °C"),
    housingDiameter: quantity("mm", "Outer diameter of the housing", { above: 0 }),
    bush: BUSH_INPUTS.bush,
    housing: BUSH_INPUTS.housing,
    temperature: quantity("degC", "Temperature of bush and housing", { above: -273.15, default: 20 }),
    fitFriction: quantity("", "Coefficient of friction between bush and housing", {
      above: 0,
      default: 0.15,
    }),
    ...propertyInputs("bush", ["modulus", "poisson", "relaxation", "temperatureLimit"]),
    ...propertyInputs("bush", ["expansion"], WHEN_HOT_OR_COLD),
    ...propertyInputs("housing", ["modulus", "poisson"]),
    ...propertyInputs("housing", ["expansion"], WHEN_HOT_OR_COLD),
  },
  outputs: {
    boreClosure: quantity("mm", "How far pressing in closes the bore, on the diameter and at 20 °C"),
    fitPressure: quantity("MPa", "Pressure between bush and housing when new, at the temperature"),
    hoopStress: quantity("MPa", "Compressive hoop stress at the bore, likewise"),
    pushOutForce: quantity("N", "Axial force that moves the bush once it has relaxed, at the temperature"),
  },
  limits: { held: { require: "pushOutForce > 0 N", caution: LOOSE } },
  evaluate(x, caution) {
    const seat = x.diameter + 2 * x.wallThickness;
    // The margin keeps rounding from deciding a wall of 0.
    if (x.housingDiameter <= seat * (1 + 1e-12)) {
      return invalid("the housing has no wall: housingDiameter must exceed the bush's outer diameter");
    }
    const growth =
      thermalStrain(x.temperature, x.bushExpansion) - thermalStrain(x.temperature, x.housingExpansion);
    if (Number.isNaN(growth)) return invalid(LACKS_EXPANSION);

    const bushGive = (hoopFactor(x.diameter, seat) - x.bushPoisson) / x.bushModulus;
    const housingGive = (hoopFactor(seat, x.housingDiameter) + x.housingPoisson) / x.housingModulus;
    const pressureAt = (interference: number): number =>
      Math.max(interference, 0) / (seat * (bushGive + housingGive));
    const atBore = hoopFactor(x.diameter, seat) + 1;
    const fitPressure = pressureAt(x.interference + seat * growth);
    const relaxedPressure = pressureAt(x.interference * (1 - x.bushRelaxation) + seat * growth);
    if (relaxedPressure === 0) caution(LOOSE);
    if (x.temperature > (x.bushTemperatureLimit ?? Infinity) + 1e-9) caution(TOO_HOT);
    return {
      boreClosure: (x.diameter * atBore * pressureAt(x.interference)) / x.bushModulus,
      fitPressure,
      hoopStress: atBore * fitPressure,
      pushOutForce: x.fitFriction * relaxedPressure * Math.PI * seat * x.bushLength,
    };
  },
});
