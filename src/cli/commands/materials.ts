import type { Command } from "commander";
import { MATERIAL_PROPERTIES, MATERIALS, type MaterialProperty } from "../../models/materials.js";
import { fromSi } from "../../numeric/unit-scale.js";
import { formatNumber } from "../../results/format.js";
import { headerOf } from "../../results/tables.js";
import { parseUnit } from "../../study/units/unit.js";
import { aligned, print } from "../terminal.js";

function listMaterials(): void {
  const properties = Object.entries(MATERIAL_PROPERTIES);
  const rows = Object.entries(MATERIALS).map(([name, material]) => {
    const cells = properties.map(([property, { unit }]) => {
      const value = material[property as MaterialProperty];
      return value === undefined ? "" : formatNumber(fromSi(value, parseUnit(unit)));
    });
    return [name, ...cells, material.source];
  });
  print([
    ...aligned([
      ["name", ...properties.map(([name, { unit }]) => headerOf({ name, unit })), "source"],
      ...rows,
    ]),
    "",
    "Wear constants belong to one pair of materials and one state of lubrication.",
    "wearResistance and wearThreshold act together: do not change the threshold alone.",
  ]);
}

export function addMaterialsCommand(program: Command): void {
  program.command("materials").description("list the built-in materials").action(listMaterials);
}
