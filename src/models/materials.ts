import { type QuantityDeclaration, quantity } from "./define-model.js";

export const MATERIAL_PROPERTIES = {
  modulus: quantity("MPa", "Young's modulus", { above: 0 }),
  poisson: quantity("", "Poisson's ratio", { above: -1, atMost: 0.5 }),
  wearResistance: quantity("", "Wear resistance B", { above: 0 }),
  wearExponent: quantity("", "Wear exponent m", { above: 0 }),
  wearThreshold: quantity("MPa", "Wear threshold τ0", { above: 0 }),
  strength: quantity("MPa", "Compressive strength", { above: 0, optional: true }),
};

export type MaterialProperty = keyof typeof MATERIAL_PROPERTIES;

/** In SI. */
export type MaterialValues = Partial<Record<MaterialProperty, number>>;

export interface Material extends MaterialValues {
  source: string;
}

const DK6 = { modulus: 6500e6, poisson: 0.4, wearExponent: 1.9, wearThreshold: 0.05e6, strength: 140e6 };
const STEEL = { modulus: 210e9, poisson: 0.3, wearThreshold: 0.1e6 };

/** Wear constants belong to one pair of materials and one state of lubrication. */
export const MATERIALS: Readonly<Record<string, Material>> = {
  dk6: { ...DK6, wearResistance: 1.1e10, source: "Chernets 2021; B fitted to its tables" },
  "dk6-printed": { ...DK6, wearResistance: 1.2e11, source: "Chernets 2021, as printed" },
  "steel-45": { ...STEEL, wearResistance: 2.2e12, wearExponent: 2.1, source: "Chernets 2021, against DK6" },
  "steel-45-tempered": {
    ...STEEL,
    wearResistance: 1.2e9,
    wearExponent: 0.25,
    source: "Czerniec, against 40HN",
  },
  "steel-40hn-tempered": {
    ...STEEL,
    wearResistance: 1.4e9,
    wearExponent: 0.17,
    source: "Czerniec, against 45",
  },
};

/** `bush` and `modulus` give `bushModulus`. */
export function propertyInputName(part: string, property: string): string {
  return part + property[0].toUpperCase() + property.slice(1);
}

type PropertyInputs<Part extends string, Property extends MaterialProperty> = {
  [Name in Property as `${Part}${Capitalize<Name>}`]: (typeof MATERIAL_PROPERTIES)[Name];
};

export const ELASTIC_AND_WEAR = [
  "modulus",
  "poisson",
  "wearResistance",
  "wearExponent",
  "wearThreshold",
] as const;

/** The inputs that the material input named `part` fills. */
export function propertyInputs<Part extends string, Property extends MaterialProperty>(
  part: Part,
  properties: readonly Property[],
): PropertyInputs<Part, Property> {
  const entries = properties.map((property): [string, QuantityDeclaration] => {
    const declaration = MATERIAL_PROPERTIES[property];
    const description = `${declaration.description} of the ${part}`;
    return [propertyInputName(part, property), { ...declaration, description }];
  });
  return Object.fromEntries(entries) as PropertyInputs<Part, Property>;
}
