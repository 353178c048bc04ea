import type { Command } from "commander";
import { headerOf } from "../../findings/show/columns.js";
import {
  BASIC_PROPERTIES,
  CATALOGUE_PROPERTIES,
  MATERIAL_PROPERTIES,
  MATERIALS,
  type Material,
  type MaterialProperty,
  SERVICE_PROPERTIES,
} from "../../models/materials.js";
import { fromSi } from "../../numeric/unit-scale.js";
import { parseUnit } from "../../study/units/unit.js";
import { formatNumber } from "../../wording/format.js";
import { aligned, print } from "../terminal.js";

function cellOf(material: Material, property: MaterialProperty): string {
  const value = material[property];
  if (value === undefined) return "";
  const star = material.assumed?.includes(property) ? "*" : "";
  return formatNumber(fromSi(value, parseUnit(MATERIAL_PROPERTIES[property].unit))) + star;
}

/** The materials that have any of these properties. */
function tableOf(group: Partial<typeof MATERIAL_PROPERTIES>): string[] {
  const properties = Object.keys(group) as MaterialProperty[];
  const headers = properties.map((name) => headerOf({ name, unit: MATERIAL_PROPERTIES[name].unit }));
  const rows = Object.entries(MATERIALS)
    .filter(([, material]) => properties.some((property) => property in material))
    .map(([name, material]) => [name, ...properties.map((property) => cellOf(material, property))]);
  return aligned([["name", ...headers], ...rows]);
}

function listMaterials(): void {
  print([
    ...[BASIC_PROPERTIES, CATALOGUE_PROPERTIES, SERVICE_PROPERTIES].flatMap((group) => [
      ...tableOf(group),
      "",
    ]),
    ...aligned([
      ["name", "source"],
      ...Object.entries(MATERIALS).map(([name, { source }]) => [name, source]),
    ]),
    "",
    "* An assumed value, or that of the unfilled or cast material.",
    "Catalogue values are for dry running on steel. Shigley's tables were read in transcriptions.",
    "Wear constants belong to one pair of materials and one state of lubrication.",
    "wearResistance and wearThreshold act together: do not change the threshold alone.",
  ]);
}

export function addMaterialsCommand(program: Command): void {
  program.command("materials").description("list the built-in materials").action(listMaterials);
}
