import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { isoDeviations } from "../../src/iso286/iso286.js";
import { ROOT, readCsv } from "../support.js";

const TABLES = JSON.parse(readFileSync(join(ROOT, "test/reference/iso286.json"), "utf8"));
const LETTERS = "a b c d e f g h js j k m n p r s t u".split(" ");

/** [upper, lower] by the rules of iso286.json, taken one by one; undefined where they give none. */
function byTheRules(size, letter, grade, isHole) {
  const main = TABLES.main_steps_upper_mm.findIndex((end) => size <= end);
  const fine = TABLES.fine_steps_upper_mm.findIndex((end) => size <= end);
  const width = TABLES.it_by_main_step[grade][main];
  const fromUpper = (upper) => (typeof upper === "number" ? [upper, upper - width] : undefined);
  const fromLower = (lower) => (typeof lower === "number" ? [lower + width, lower] : undefined);

  const isUnused = "ab".includes(letter) || grade >= 14 || (isHole && letter === "n" && grade > 8);
  if (size <= 1 && isUnused) return undefined;
  if (letter === "js") return [width / 2, -width / 2];
  const es = TABLES.shaft_es_by_fine_step[letter]?.[fine];
  if (es !== undefined) return isHole ? fromLower(-es) : fromUpper(es);
  const ei = TABLES.shaft_ei_by_fine_step[letter === "j" ? `j${grade}` : letter]?.[fine];
  if (!isHole) return fromLower(letter === "k" && (grade < 4 || grade > 7) ? 0 : ei);

  if (letter === "j") return fromUpper(TABLES.hole_J_ES_by_fine_step[`J${grade}`]?.[fine]);
  if (ei === null) return undefined;
  if (letter === "m" && grade === 6 && size > 250 && size <= 315) return fromUpper(-9);
  if (letter === "k" && grade > 8) return size <= 3 ? fromUpper(0) : undefined;
  if (letter === "n" && grade > 8) return fromUpper(size <= 3 ? -4 : 0);
  if (size <= 3 || grade > ("kmn".includes(letter) ? 8 : 7)) return fromUpper(-ei);
  return grade < 3 ? undefined : fromUpper(-ei + width - TABLES.it_by_main_step[grade - 1][main]);
}

describe("ISO 286 limits", () => {
  it("match the finished limits", () => {
    const rows = readCsv(join(ROOT, "test/reference/iso286-limits.csv"));
    expect(rows).toHaveLength(67);
    for (const row of rows) {
      expect(isoDeviations(row.nominal_mm / 1000, row.class)).toEqual({
        upper: row.upper_um,
        lower: row.lower_um,
      });
    }
  });

  it("follow the tables and rules for every class, at both ends of every step", () => {
    const sizes = [0, 1, ...TABLES.fine_steps_upper_mm].flatMap((end) => [end, end + 0.001]).slice(1, -1);
    const tidy = (limits) => limits?.map((limit) => Number(limit.toFixed(6))).join();
    const differences = [];
    for (const letter of LETTERS) {
      for (let grade = 1; grade <= 18; grade++) {
        for (const isHole of [false, true]) {
          const name = (isHole ? letter.toUpperCase() : letter) + grade;
          for (const size of sizes) {
            const found = isoDeviations(size / 1000, name);
            const wanted = tidy(byTheRules(size, letter, grade, isHole));
            const agrees = wanted ? `${found.upper},${found.lower}` === wanted : String(found).includes(name);
            if (!agrees) differences.push([size, name, found, wanted]);
          }
        }
      }
    }
    expect(differences).toEqual([]);
  });

  it("keep a size in the lower step when a conversion has rounded it up", () => {
    expect(isoDeviations(0.03 * (1 + 4 * Number.EPSILON), "H7")).toEqual({ upper: 21, lower: 0 });
    expect(isoDeviations(0.030001, "H7")).toEqual({ upper: 25, lower: 0 });
  });

  it.each([0, -0.04, 0.5001, Number.NaN])("are refused at %s m", (size) => {
    expect(isoDeviations(size, "H7")).toMatch(/H7.*500 mm/);
  });
});
