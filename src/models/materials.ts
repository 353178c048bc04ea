import { type Effect, type InputDeclarations, type QuantityDeclaration, quantity } from "./define-model.js";

/** These fill an input of any model, a user's too, by its name alone. */
export const BASIC_PROPERTIES = {
  modulus: quantity("MPa", "Young's modulus", { above: 0 }),
  poisson: quantity("", "Poisson's ratio", { above: -1, atMost: 0.5 }),
  wearResistance: quantity("", "Wear resistance B", { above: 0 }),
  wearExponent: quantity("", "Wear exponent m", { above: 0 }),
  wearThreshold: quantity("MPa", "Wear threshold τ0", { above: 0 }),
  strength: quantity("MPa", "Compressive strength", { above: 0, optional: true }),
};

/** These fill only inputs made by `propertyInputs`, since a user's model may have a `bushFriction` of its own. */
export const CATALOGUE_PROPERTIES = {
  expansion: quantity("1/K", "Linear thermal expansion", { optional: true }),
  friction: quantity("", "Coefficient of friction", { atLeast: 0, optional: true }),
  wearFactor: quantity("mm^3/(N*m)", "Archard's wear factor k", { atLeast: 0, optional: true }),
  pressureLimit: quantity("MPa", "Highest mean pressure", { above: 0, optional: true }),
  pvLimit: quantity("MPa*m/s", "Highest mean pressure times speed", { above: 0, optional: true }),
  temperatureLimit: quantity("degC", "Highest working temperature", { above: -273.15, optional: true }),
};

/** Likewise. A material that gives none has the default, which is a polymer's. */
export const SERVICE_PROPERTIES = {
  conductivity: quantity("W/(m*K)", "Thermal conductivity", { above: 0, default: 0.24 }),
  swelling: quantity("", "Linear strain from moisture", { default: 0 }),
  relaxation: quantity("", "Share of the interference lost to creep", {
    atLeast: 0,
    atMost: 1,
    default: 0.5,
  }),
  speedLimit: quantity("m/s", "Highest sliding speed", { above: 0, optional: true }),
};

export const MATERIAL_PROPERTIES = { ...BASIC_PROPERTIES, ...CATALOGUE_PROPERTIES, ...SERVICE_PROPERTIES };

export type MaterialProperty = keyof typeof MATERIAL_PROPERTIES;

/** In SI. */
export type MaterialValues = Partial<Record<MaterialProperty, number>>;

export interface Material extends MaterialValues {
  source: string;
  /** The values that are assumed, or are those of the unfilled or cast material. */
  assumed?: readonly MaterialProperty[];
}

const DK6 = { modulus: 6500e6, poisson: 0.4, wearExponent: 1.9, wearThreshold: 0.05e6, strength: 140e6 };
const PLAIN_STEEL = { modulus: 210e9, poisson: 0.3, conductivity: 46, relaxation: 0 };
const STEEL = { ...PLAIN_STEEL, wearThreshold: 0.1e6 };

/** Wear constants belong to one pair of materials and one state of lubrication. */
export const PAPER_MATERIALS: Readonly<Record<string, Material>> = {
  dk6: {
    ...DK6,
    wearResistance: 1.1e10,
    friction: 0.09,
    wearFactor: 2.2e-16,
    source: "Chernets 2021; B fitted to its tables; wearFactor from its wear law at 1.7 MPa, lubricated",
  },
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

const ZERO_CELSIUS = 273.15;
const POLYMER = { conductivity: 0.24, relaxation: 0.5 };
const ASSUMED_OF_POLYMERS = ["poisson", "conductivity", "relaxation"] as const;
/** A catalogue's PA66, in air. In water it swells by 0.02. */
const POLYAMIDE = { ...POLYMER, swelling: 0.003 };

/** For dry running on steel. A wear factor of 1e-15 here is 1e-6 mm³/(N·m). */
const CATALOGUE_MATERIALS: Readonly<Record<string, Material>> = {
  pom: {
    ...POLYMER,
    modulus: 2620e6,
    poisson: 0.35,
    expansion: 85e-6,
    friction: 0.21,
    wearFactor: 1.31e-15,
    pressureLimit: 6.89e6,
    pvLimit: 0.105e6,
    temperatureLimit: ZERO_CELSIUS + 82,
    assumed: ASSUMED_OF_POLYMERS,
    source: "Ensinger TECAFORM AH FG; limits, Shigley; expansion, Engineers Edge",
  },
  pa6: {
    ...POLYAMIDE,
    modulus: 2760e6,
    poisson: 0.4,
    expansion: 81e-6,
    friction: 0.26,
    wearFactor: 4.03e-15,
    pressureLimit: 6.89e6,
    pvLimit: 0.07e6,
    temperatureLimit: ZERO_CELSIUS + 93,
    assumed: [...ASSUMED_OF_POLYMERS, "swelling"],
    source: "Ensinger TECAST T; limits, Shigley; expansion, Engineers Edge",
  },
  "pa66-ptfe": {
    ...POLYAMIDE,
    modulus: 2690e6,
    poisson: 0.4,
    expansion: 81e-6,
    friction: 0.2,
    wearFactor: 2.62e-16,
    pressureLimit: 6.89e6,
    pvLimit: 0.245e6,
    temperatureLimit: ZERO_CELSIUS + 93,
    assumed: [
      ...ASSUMED_OF_POLYMERS,
      "swelling",
      "modulus",
      "expansion",
      "friction",
      "pressureLimit",
      "temperatureLimit",
    ],
    source: "Shigley, with 15 % of PTFE",
  },
  "pet-lubricated": {
    ...POLYMER,
    modulus: 3450e6,
    poisson: 0.4,
    expansion: 81e-6,
    friction: 0.19,
    wearFactor: 7.05e-16,
    pvLimit: 0.21e6,
    temperatureLimit: ZERO_CELSIUS + 99,
    assumed: ASSUMED_OF_POLYMERS,
    source: "Quadrant Ertalyte TX",
  },
  "bronze-solid-lubricant": {
    modulus: 100e9,
    poisson: 0.34,
    expansion: 18e-6,
    friction: 0.15,
    wearFactor: 1.7e-16,
    pressureLimit: 24.5e6,
    pvLimit: 1.64e6,
    temperatureLimit: ZERO_CELSIUS + 149,
    speedLimit: 0.5,
    conductivity: 60,
    relaxation: 0,
    assumed: ["modulus", "poisson", "expansion", "conductivity"],
    source:
      "Oiles 500; limits, Shigley; friction, Alsammarraie et al., running in; a maker's best dry wearFactor",
  },
  steel: { ...PLAIN_STEEL, expansion: 11.5e-6, source: "usual values" },
  aluminium: {
    modulus: 70e9,
    poisson: 0.33,
    expansion: 23e-6,
    conductivity: 150,
    relaxation: 0,
    assumed: ["conductivity"],
    source: "usual values",
  },
};

export const MATERIALS: Readonly<Record<string, Material>> = { ...PAPER_MATERIALS, ...CATALOGUE_MATERIALS };

/** `bush` and `modulus` give `bushModulus`. */
export function propertyInputName(part: string, property: string): string {
  return part + property[0].toUpperCase() + property.slice(1);
}

export interface Filling {
  part: string;
  property: MaterialProperty;
  effect?: Effect;
}

/** The material input that fills this input, as `bush` does `bushModulus`. */
export function fillingOf(name: string, inputs: InputDeclarations): Filling | undefined {
  const input = inputs[name];
  if (input.kind === "quantity" && input.filledBy) return input.filledBy as Filling;
  for (const part of Object.keys(inputs).filter((each) => inputs[each].kind === "material")) {
    const property = Object.keys(BASIC_PROPERTIES).find((each) => propertyInputName(part, each) === name);
    if (property) return { part, property: property as MaterialProperty };
  }
  return undefined;
}

/** The inputs that an output has no value without, and that a material may lack. */
export function propertiesBehind(
  output: string,
  inputs: InputDeclarations,
  isGiven: (input: string) => boolean,
): string[] {
  return Object.keys(inputs).filter((name) => {
    const { outputs = [], outputsWith = {} } = fillingOf(name, inputs)?.effect ?? {};
    const further = Object.entries(outputsWith).flatMap(([input, more]) => (isGiven(input) ? more : []));
    return [...outputs, ...further].includes(output);
  });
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
  effect?: Effect,
): PropertyInputs<Part, Property> {
  const entries = properties.map((property): [string, QuantityDeclaration] => {
    const declaration = MATERIAL_PROPERTIES[property];
    const description = `${declaration.description} of the ${part}`;
    return [
      propertyInputName(part, property),
      { ...declaration, description, filledBy: { part, property, effect } },
    ];
  });
  return Object.fromEntries(entries) as PropertyInputs<Part, Property>;
}
