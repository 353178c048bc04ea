import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unit as mathUnit } from "mathjs";
import { describe, expect, test } from "vitest";
import { evaluateModel } from "../../dist/index.js";
import { toSi } from "../../src/numeric/unit-scale.js";
import { inBaseUnits } from "../../src/study/units/dimension.js";
import { UNIT_SYMBOLS } from "../../src/study/units/symbols.js";
import { parseUnit } from "../../src/study/units/unit.js";
import { expectClose, ROOT, rowsOf, run } from "../support.js";
import { GUIDE_INPUTS, refusalOf, valueIn } from "./support.js";

// The customary factors are those of NIST Special Publication 811, appendix B.
const SPELLINGS = [
  [
    ["50 µm", "50μm", "50 um", "50 micron", "50 microns", "0,05 mm", "0,050 mm", ".05 mm", "5e-2mm"],
    5e-5,
    "m",
  ],
  [["50\u00a0µm", "50\u2009µm", "50\u202fµm", "\u200e50 um", "５０ ｕｍ", "50 ㎛", "+50 um"], 5e-5, "m"],
  [["−5 mm", "–5 mm", "- 5 mm"], -0.005, "m"],
  [["45°", "45 °", "45º", "45 deg", "0.125 rev"], Math.PI / 4, "rad"],
  [["80 °C", "80°C", "80 ° C", "80 ℃", "80 degC", "80 deg C", "176 °F"], 353.15, "K"],
  [["−20 °C", "-4 degF"], 253.15, "K"],
  [["210 N/mm²", "210 N/mm2", "210 N/mm^2", "210 N·mm⁻²", "2,1·10² MPa", "2.1 x 10^2 MPa"], 2.1e8, "Pa"],
  [["1.2E+11 Pa", "1,2E+11 Pa", "120 GPa"], 1.2e11, "Pa"],
  [["0.05 Pa·s", "0.05 Pa s", "0.05 Pa.s", "50 mPa s", "50 mPa·s", "50 mPas", "50 cP"], 0.05, "Pa*s"],
  [["46 cSt", "46 mm²/s", "46 mm2/s"], 46e-6, "m^2/s"],
  [["2e-8 1/Pa", "2e-8/Pa", "2e-8 Pa^-1", "20 GPa⁻¹", "20 GPa^(-1)", "20 1/GPa", "0.02 mm²/N"], 2e-8, "1/Pa"],
  [["1500 rpm", "1500 RPM", "1500 rev/min", "1500 r/min", "1500 U/min", "25 rev/s"], 50 * Math.PI, "rad/s"],
  [["5 Nm", "5 N·m", "5 N m", "5 N-m", "5 N.m", "5000 Nmm"], 5, "N*m"],
  [["1 kgf", "1 kp"], 9.80665, "N"],
  [["1 lbf"], 4.4482216152605, "N"],
  [["1000 psi", "1 ksi", "1000 lbf/in²"], 6894757.293168361, "Pa"],
  [["1.5 in", "1500 thou"], 0.0381, "m"],
  [["5 %", "5%", "0,05"], 0.05, ""],
  [["12 500 N", "12\u2009500 N", "12'500 N", "12_500 N", "12,500.0 N", "12.500,0 N", "12,5 kN"], 12500, "N"],
  [["1,000,000 N", "1.000.000 N", "10^6 N"], 1e6, "N"],
  [["12 µm/(m·K)", "12e-6 1/°C", "12 ppm/K", "12e-6/K"], 12e-6, "1/K"],
].flatMap(([texts, value, unit]) => texts.map((text) => [text, value, unit]));

describe.each(SPELLINGS)("%s", (text, value, unit) => {
  test("is the same as a value, inside an expression and through --set", async () => {
    expectClose(await valueIn(unit, "x", { x: text }), value, 1e-14);
    expectClose(await valueIn(unit, `1 < 2 ? ${text} : x`, { x: text }), value, 1e-14);
    const study = { parameters: { x: 0 }, outputs: ["x"], units: { x: unit }, driver: "grid" };
    expectClose(rowsOf(await run(study, { set: { x: text } }), "designs")[0].x, value, 1e-14);
  });
});

test("fractions of an inch", async () => {
  expect(await valueIn("mm", "3/8 in")).toBe(9.525);
  expect(await valueIn("mm", "-1 1/2 in")).toBe(-38.1);
});

test("a calculation has the same bits in any spelling", async () => {
  const typed = {
    force: "1\u00a0kN",
    diameter: "4cm",
    radialClearance: "50μm",
    friction: "9 %",
    bush: "DK6",
  };
  expect(await evaluateModel("guide", typed)).toEqual(await evaluateModel("guide", GUIDE_INPUTS));
});

test.each([
  ["1,000 N", /ambiguous.*1000 or 1\.000/],
  ["2 * 1,000 N", /ambiguous/],
  ["1.2.3 mm", /not a number/],
  ["1e999 mm", /too large/],
  ["6500 mPa", /millipascal.*"MPa"/],
  ["2e-5 1/mPa", /millipascal/],
  ["50 MPa s", /"mPa\*s"/],
  ["5 mpa", /Did you mean "MPa"\?/],
  ["5 mpa s", /Did you mean "mPa"\?/],
  ["5 KN", /"kN"/],
  ["80 C", /"degC"/],
  ["5 W/m*K", /two ways/],
  ["5 W/mK", /\(m\*K\)/],
  ["40 H7", /distribution: tolerance/],
  ["1/2 mm", /ambiguous/],
  ["1000 N ± 50 N", /under uncertain/],
  ["1000 N +- 50 N", /under uncertain/],
])("%s is refused", async (text, message) => {
  expect(await refusalOf(text)).toMatch(message);
});

/** In mathjs's own units, those that it lacks or defines otherwise. */
const IN_MATHJS = [
  ["micron microns micrometre micrometres", "1 um"],
  ["metre metres", "1 m"],
  ["millimetre millimetres", "1 mm"],
  ["centimetre centimetres", "1 cm"],
  ["kilometre kilometres", "1 km"],
  ["uin", "1e-6 in"],
  ["thou mils", "1 mil"],
  ["yr", "1 year"],
  ["hrs", "1 h"],
  ["degK", "1 K"],
  ["rev revs revolution revolutions turn turns", "1 cycle"],
  ["rpm RPM Rpm", "1 cycle/minute"],
  ["rps", "1 cycle/s"],
  ["mph", "1 mi/h"],
  ["fpm", "1 ft/minute"],
  ["newtons", "1 N"],
  ["kp", "1 kgf"],
  ["gf", "1e-3 kgf"],
  ["tf", "1000 kgf"],
  ["ozf", "0.0625 lbf"],
  ["pascal", "1 Pa"],
  ["PSI", "1 psi"],
  ["ksi kpsi", "1000 psi"],
  ["Mpsi", "1e6 psi"],
  ["Nm joules", "1 J"],
  ["mNm Nmm", "1 N mm"],
  ["Ncm", "1 N cm"],
  ["kNm", "1 kN m"],
  ["MNm", "1 MN m"],
  ["watts", "1 W"],
  ["Pas", "1 Pa s"],
  ["mPas cP centipoise", "1 mPa s"],
  ["P poise", "1 g/(cm s)"],
  ["reyn", "1 psi s"],
  ["ureyn", "1e-6 psi s"],
  ["St stokes", "1 cm^2/s"],
  ["cSt centistokes", "1 mm^2/s"],
];

test("every unit has mathjs's factor and dimension", () => {
  const equivalents = new Map(
    IN_MATHJS.flatMap(([names, text]) => names.split(" ").map((name) => [name, text])),
  );
  for (const [symbol, { dimension }] of UNIT_SYMBOLS) {
    if (["%", "percent", "ppm", "cycle", "cycles", "strokes"].includes(symbol)) continue;
    const expected = mathUnit(equivalents.get(symbol) ?? `1 ${symbol}`).toNumber(
      inBaseUnits(dimension).replace("1/s", "s^-1"),
    );
    // mathjs rounds its horsepower and its psi.
    const tolerance = /hp|si$|PSI|reyn/.test(symbol) ? 1e-9 : 1e-13;
    const actual = symbol === "mPa" ? UNIT_SYMBOLS.get(symbol).factor : toSi(1, parseUnit(symbol));
    expect(Math.abs(actual / expected - 1), symbol).toBeLessThan(tolerance);
  }
});

test("every unit in the docs' table is known, and every known factor is in it", () => {
  const page = readFileSync(join(ROOT, "docs/reference/units.md"), "utf8");
  const table = page.slice(page.indexOf("## The units"), page.indexOf("## Temperatures"));
  const rows = table.split("\n").filter((line) => line.startsWith("|"));
  const listed = [...rows.join("").matchAll(/`([^`]+)`/g)].map(
    ([, symbol]) => UNIT_SYMBOLS.get(symbol) ?? symbol,
  );
  expect(listed.filter((symbol) => typeof symbol === "string")).toEqual([]);
  for (const [name, symbol] of UNIT_SYMBOLS) expect(listed, name).toContainEqual(symbol);
});
