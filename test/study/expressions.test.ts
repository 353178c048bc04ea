import { expect, test } from "vitest";
import { expectClose } from "../support.js";
import { guideStudy, onlyMistake, refusalOf, shown, valueIn } from "./support.js";

const NAMES = { x: 3, h: "2 mm", E: "200 GPa", m: "4 kg", n: "1500 rpm", flag: true };

test.each([
  ["1 + 2 * 3 ^ 2", 19],
  ["-x^2", -9],
  ["2^3^2", 512],
  ["2^-1", 0.5],
  ["x / 2 * 10^3", 1500],
  ["12 / x / 2", 2],
  ["x² × 2 ÷ 3", 6],
  ["2 * π / pi", 2],
  ["round(2.5) + 10 * round(-2.5)", -27],
  ["floor(-0.5) + ceil(0.5) + abs(-2)", 2],
  ["log(exp(2)) + log10(1000) + sqrt(16)", 9],
  ["sin(30°) + cos(pi) + tan(45 deg)", 0.5],
  ["(asin(0.5) + acos(0.5) + atan(1) + atan2(h, -h)) / (1 deg)", 270],
  ["min(x, 2, 5) + max(h, 1 in) / (1 mm)", 27.4],
  ["max(x-4,0) + max(1,2,3) + max(0,5)", 8],
  ["sqrt(0,25) + 1,5", 2],
  ["x > 5 ? 1 : x > 2 ? 2 : 3", 2],
  ["1 < x <= 3 and not (x == 4) ? 1 : 0", 1],
  ["x != 3 OR flag == true ? 1 : 0", 1],
  ["x ≥ 3 ? 1 : sqrt(-1)", 1],
  ["0.1 + 0.2 <= 0.3 ? 1 : 0", 1],
  ["50 µm == 0.05 mm and 1 in == 25.4 mm ? 1 : 0", 1],
  ["h > 0 ? 1 : 0", 1],
  ["E * h^2 / (m * 10 m / (1 s)^2)", 20000],
  ["6 mm / h", 3],
  ["(5 mm-h) / (1 mm)", 3],
  ["3 mm^(1/2) / sqrt(1 mm)", 3],
  ['upperLimit(40 mm, "H9") / (1 um)', 62],
  ["lowerLimit(40 mm, 'd9') / (1 um)", -142],
])("%s is %s", async (expression, value) => {
  expectClose(await valueIn("", expression, NAMES), value, 1e-14);
});

test.each([
  ["2 mm/h", /ambiguous: "h" is both a unit and a name/],
  ["max(0,5, x)", /ambiguous/],
  ["quantile(x,0,05)", /ambiguous/],
  ["x * 3 mm ^ 2", /ambiguous/],
  ["h + E", /needs a length, not a pressure/],
  ["h + 1", /"1 mm"/],
  ["log(h)", /log\(x \/ \(1 mm\)\)/],
  ["h ^ (1 mm)", /exponent needs a pure number/],
  ["sin(h)", /an angle or a pure number/],
  ["2x", /Put "\*"/],
  ["x(1 + 2)", /Put "\*"/],
  ["(x + 1) mm", /\* \(1 mm\)/],
  ["x * 1 mm / rev", /As a unit.*\(1 rev\)/],
  ["1/t", /"t" is not a name/],
  ["x ** 2", /"\^"/],
  ["x => 2", /">="/],
  ["x = 2", /"=="/],
  ["x > 1 && x < 2", /"and"/],
  ["not x > 1", /not \(x > 0\)/],
  ["(x > 1) + 1", /\? 1 : 0/],
  ["ln(x)", /"log"/],
  ["max(x)", /highest\(x\)/],
  ["quantile(x, 5)", /0\.05 or 5 %/],
  ["upperLimit(h, H9)", /in quotes.*"H9"/],
  ["(x + 1", /never closed/],
  ["x +", /missing at its end/],
  ["flga", /Did you mean "flag"/],
])("%s is refused", async (expression, message) => {
  expect(await refusalOf(expression, NAMES)).toMatch(message);
});

test("a speed of rotation times a radius needs / (1 rad), whichever side it stands on", async () => {
  expectClose(await valueIn("m/s", "n * h / (1 rad)", NAMES), 0.1 * Math.PI);
  expectClose(await valueIn("m/s", "pi * 2 * h * n / (1 rev)", NAMES), 0.1 * Math.PI);
  const mends = await Promise.all([
    refusalOf("n * h < 2 m/s", NAMES),
    refusalOf("2 m/s > n * h", NAMES),
    onlyMistake(guideStudy({ n: "100 rpm" }, { derived: { speed: "n * diameter / 2" } })),
    onlyMistake({ parameters: NAMES, derived: { v: "n * h" }, units: { v: "m/s" }, driver: "grid" }),
  ]);
  for (const mend of mends) expect(mend).toMatch(/"\/ \(1 rad\)".*"\/ \(1 rev\)"/);
});

test.each([
  ["n > 25 Hz", /turns or radians.*rpm/],
  ["n > 1500 1/min", /turns or radians.*rpm/],
  ["0.35 mm/rev < h", /mm\/rev.*\/ \(1 rev\)/],
  ["45° > 0.3", /"0\.3 deg" or "0\.3 rad"/],
  ["E > 5 kg/cm²", /kgf/],
  ["5 cP > 46 cSt", /density/],
])("%s gets a mend of its own", async (expression, message) => {
  expect(await refusalOf(expression, NAMES)).toMatch(message);
});

test("a result is shown in the unit of its parts", async () => {
  expect(await shown("h + 1 in", NAMES)).toMatchObject({ value: 27.4, unit: "mm" });
  expect(await shown("atan(1)")).toMatchObject({ value: 45, unit: "deg" });
});

test("no text of a study is run as code", async () => {
  for (const text of [
    "process.exit(1)",
    'constructor("return 1")()',
    'evaluate("1")',
    "x.constructor",
    "`1`",
    "x; 1",
  ]) {
    expect(await refusalOf(text, NAMES)).toMatch(
      /not a function|not a name|no meaning|well-formed|side by side/,
    );
  }
  expect((await shown("1 > 0 ? '`);throw 1;//' : 'b'")).value).toBe("`);throw 1;//");
});
