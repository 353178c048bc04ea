// What temperature and the heat of friction do to a bush in its housing. A result is NaN where a property is lacking.
import type { BushInputs } from "./bush-inputs.js";

const ASSEMBLY_TEMPERATURE = 293.15;
export const LACKS_EXPANSION = "away from 20 °C it needs the thermal expansion of each part";

/** From the temperature at which the sizes hold. */
export function thermalStrain(temperature: number, expansion: number | undefined): number {
  const warming = temperature - ASSEMBLY_TEMPERATURE;
  // The margin is for the rounding of 68 °F.
  return Math.abs(warming) < 1e-9 ? 0 : (expansion ?? Number.NaN) * warming;
}

/** The housing holds the bush, ends included, so what it grows beyond the housing goes into the bore. */
function closurePerStrain({ diameter, wallThickness, bushPoisson }: BushInputs): number {
  const radius = diameter / 2;
  const outerRadius = radius + wallThickness;
  const stiffness = radius * radius + (1 - 2 * bushPoisson) * outerRadius * outerRadius;
  return ((1 + bushPoisson) * radius * wallThickness * (radius + outerRadius)) / stiffness;
}

export function restClearanceOf(x: BushInputs): number {
  const housingStrain = thermalStrain(x.temperature, x.housingExpansion);
  const bushGrowth = thermalStrain(x.temperature, x.bushExpansion) - housingStrain + x.swelling;
  const rodGrowth = thermalStrain(x.temperature, x.baseExpansion) - housingStrain;
  return x.radialClearance - bushGrowth * closurePerStrain(x) - (rodGrowth * x.diameter) / 2;
}

/** As bush and rod run warmer than the housing. */
export function clearanceLostPerKelvin(x: BushInputs): number {
  return (
    (x.bushExpansion ?? Number.NaN) * closurePerStrain(x) + ((x.baseExpansion ?? Number.NaN) * x.diameter) / 2
  );
}

/** In W/(m²·K): from the housing to the air, on the bush's projected area; and from the bare rod along the stroke. */
const HOUSING_TRANSFER = 400;
const ROD_TRANSFER = 15;

/** In W/K. The wall and the rod follow igus's rule, with the housing in series with the wall so that it holds for bronze too. */
export function coolingOf(x: BushInputs, stroke: number): number {
  const projectedArea = x.diameter * x.bushLength;
  const wall = x.wallThickness / (Math.PI * projectedArea * x.bushConductivity);
  const housing = 1 / (HOUSING_TRANSFER * projectedArea);
  const rod = Math.PI * x.diameter * (0.021 * x.baseConductivity + ROD_TRANSFER * stroke);
  return x.cooling ?? 1 / (wall + housing) + rod;
}
