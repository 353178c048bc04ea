import { join } from "node:path";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { BUILT_IN_MODELS } from "../../src/models/index.js";
import { evaluateTable } from "../../src/node/evaluate-table.js";
import { calculate, expectRow, inputsOf, REFERENCE, referenceRows, splitHeader } from "./rows.js";

/** Exact contact is a truncated series, whose error the wear law magnifies. All else is held to 1e-6. */
function toleranceFor(given) {
  if (given.contact !== "exact") return () => 1e-6;
  return (name) => (name === "frictionPath" || name === "baseWear" ? 1e-3 : 1e-5);
}

/** The bed is an approximation of the plane-strain elasticity in these rows. */
const ELASTIC_TOLERANCES = { contactPressure: 0.05, wear: 0.03 };

const FURTHER_ROWS = ["bushing.elastic", "gear-film.shift", "roller-screw.as-made", "roller-screw.torque"];
const MODELS = BUILT_IN_MODELS.map((model) => model.name);
const WITH_WIDE_ROWS = MODELS.filter((model) => !["point-film", "roller-screw-load"].includes(model));

describe.each([...MODELS, ...FURTHER_ROWS])("%s", (stem) => {
  it("matches the reference rows through eval --table", async () => {
    // What the command calls, without starting it.
    let text = "";
    await evaluateTable(stem.split(".")[0], {}, join(REFERENCE, `${stem}.inputs.csv`), (piece) => {
      text += piece;
    });
    const printed = Papa.parse(text, { header: true, skipEmptyLines: true }).data;
    const rows = referenceRows(stem);
    expect(rows.length).toBeGreaterThanOrEqual(20);
    expect(printed).toHaveLength(rows.length);
    for (const [index, { given, wanted }] of rows.entries()) {
      const results = Object.keys(wanted).map((header) => [
        splitHeader(header)[0],
        Number(printed[index][header]),
      ]);
      const tolerance = stem === "bushing.elastic" ? (name) => ELASTIC_TOLERANCES[name] : toleranceFor(given);
      expectRow(Object.fromEntries(results), wanted, tolerance);
    }
  });
});

describe.each(WITH_WIDE_ROWS)("%s", (model) => {
  it.each([
    ["the reference rows", model, 24],
    ["SciPy over wide ranges", `wide/${model}`, 40],
  ])("matches %s through the library", async (_, stem, count) => {
    const rows = referenceRows(stem);
    expect(rows).toHaveLength(count);
    for (const { given, wanted } of rows) {
      const results = await calculate(model, inputsOf(given));
      for (const [name, unit] of Object.keys(wanted).map(splitHeader)) expect(results.units[name]).toBe(unit);
      expectRow(results, wanted, toleranceFor(given));
    }
  });

  it("gives the same result in other units", async () => {
    // Each unit's size in another one, and that one's zero.
    const others = {
      N: [1 / 4.4482216152605, "lbf"],
      kN: [1000, "N"],
      mm: [1 / 25.4, "in"],
      um: [1 / 0.0254, "uin"],
      deg: [Math.PI / 180, "rad"],
      MPa: [10, "bar"],
      "N/mm": [1000, "N/m"],
      "N*m": [100, "Ncm"],
      "m/s": [3.6, "km/h"],
      rpm: [Math.PI / 30, "rad/s"],
      "Pa*s": [1000, "cP"],
      "1/GPa": [1e-9, "m^2/N"],
      cSt: [1e-6, "m^2/s"],
      "kg/m^3": [1e-3, "g/cm^3"],
      km: [1000, "m"],
      kg: [1 / 0.45359237, "lb"],
      mrad: [1e-3, "rad"],
      "m/s^2": [1000, "mm/s^2"],
      "1/K": [1 / 1.8, "1/degR"],
      "W/(m*K)": [0.01, "W/(cm*K)"],
      "mm^3/(N*m)": [1e-9, "m^2/N"],
      degC: [1.8, "degF", 32],
    };
    for (const { given, wanted } of referenceRows(model).slice(0, 8)) {
      const converted = Object.entries(given).map(([header, cell]) => {
        const [name, unit] = splitHeader(header);
        if (!unit) return [name, cell];
        const [factor, other, zero = 0] = others[unit];
        return [name, `${cell * factor + zero} ${other}`];
      });
      expectRow(await calculate(model, Object.fromEntries(converted)), wanted, toleranceFor(given));
    }
  });
});
