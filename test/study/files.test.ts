import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { loadStudy, runStudy } from "../../dist/index.js";
import { mistakesIn, rowsOf, run, scratch } from "../support.js";
import { GUIDE_TEXT } from "./support.js";

const CLEAN = `name: fit
model: guide
parameters:
  force: 1000 N
  diameter: 40 mm
variables:
  bush: { values: [dk6, dk6-printed] }
  contact: { values: [one-point] }
uncertain:
  bore: { distribution: tolerance, nominal: diameter, shape: uniform, upper: 62 µm, lower: 0 µm }
  rod: { distribution: tolerance, nominal: diameter, shape: uniform, class: d9 }
derived:
  radialClearance: (bore - rod) / 2
objectives:
  - maximize: frictionPath
  - minimize: contactPressure
driver: { type: monte-carlo, samples: 1000, sampling: random }
`;

async function resultOf(content) {
  const { summary, tables } = await runStudy(join(scratch({ "s.yaml": content }), "s.yaml"), { workers: 1 });
  return { summary, tables };
}

const utf16 = (text) => Buffer.from(text, "utf16le");
const WORDS = /guide|dk6-printed|dk6|one-point|tolerance|uniform|maximize|monte-carlo|random/g;

test.each(
  Object.entries({
    "a byte-order mark": `\ufeff${CLEAN}`,
    "UTF-16 LE": utf16(`\ufeff${CLEAN}`),
    "UTF-16 BE": utf16(`\ufeff${CLEAN}`).swap16(),

    CRLF: CLEAN.replaceAll("\n", "\r\n"),
    CR: CLEAN.replaceAll("\n", "\r"),
    comments: CLEAN.replaceAll("\n", " # 0,5: [a\n\n# b\n"),
    "document marks": `%YAML 1.1\n---\n${CLEAN}---\n`,
    "a Markdown fence": `\`\`\`yaml\n${CLEAN}\`\`\`\n`,
    "no-break spaces": CLEAN.replaceAll(" ", "\u00a0"),
    "tabs after colons": CLEAN.replaceAll(": ", ":\t"),
    anchors: CLEAN.replace("bore: {", "bore: { <<: &made {")
      .replace("uniform, upper", "uniform }, upper")
      .replace(/rod: .*, class/, "rod: { <<: *made, class"),
    JSON: JSON.stringify(parse(CLEAN)),
    "JSON indented with tabs": JSON.stringify(
      { $schema: "./study.schema.json", ...parse(CLEAN) },
      null,
      "\t",
    ),
    "words in capitals": CLEAN.replace(WORDS, (word) => word.toUpperCase()),
    "British spelling": CLEAN.replaceAll("imize", "imise"),
    "a count as text": CLEAN.replace("samples: 1000", "samples: 1 000"),
    "empty sections": `${CLEAN}constraints:\nmaterials:\n`,
  }),
)("%s gives the result of the clean file", async (_, content) => {
  expect(await resultOf(content)).toEqual(await resultOf(CLEAN));
});

test("an ISO class keeps its letter case", async () => {
  const result = await run(
    "variables: { c: { values: [H7, h7] } }\nderived:\n  u: upperLimit(40 mm, c)\ndriver: grid",
  );
  expect(rowsOf(result, "designs").map(({ u }) => u)).toEqual([25, 0]);
});

test("a name that looks like a number, and % as a unit, stay as typed", async () => {
  const { summary } = await run("name: 2024.10\nderived: { y: 0.05 }\nunits: { y: % }\ndriver: grid");
  expect(summary).toMatchObject({ study: "2024.10", units: { y: "%" } });
});

test.each(["[1,2,3]", "[0,0.5,1]", "[1 mm,2 mm,3 mm]", "[1e2,2e2,3e2]", "[f7,e8,d9]"])(
  "%s is three values",
  async (list) => {
    const { steps } = await loadStudy(
      join(
        scratch({ "s.yaml": `variables: { v: { values: ${list} } }\noutputs: v\ndriver: grid` }),
        "s.yaml",
      ),
    );
    expect(steps[0].description).toBe("3 designs");
  },
);

test.each([
  ["variables:\n  bushLength: { min: 0,05 mm, max: 1 m }", 8, /splits "0,05 mm".*Write 0\.05 mm\./],
  ["variables:\n  bushLength: { min: 1 mm, max: 1,000 mm }", 8, /1000 mm or 1\.000 mm/],
  ["variables:\n  friction: { values: [0,1, 2] }", 8, /splits "0,1"/],
  ["variables:\n  friction: { values: [0,05] }", 8, /splits "0,05"/],
  [
    "variables:\n  bushLength: { min: max(diameter, 3 mm), max: 1 m }",
    8,
    /splits "max\(diameter, 3 mm\)".*quotes/,
  ],
  ["variables:\n  bushLength: { min:5 mm, max: 6 mm }", 8, /colon and a space/],
  ["variables:\n  bushLength: { min: 5 mm max: 6 mm }", 8, /comma is missing/],
  ["variables:\n  bushLength: { min: 5 mm, max: 6 mm", 8, /never closed.*"}"/],
  ["  force: 2 N", 7, /"force" is given twice/],
  ["parameters:\n  friction: 0.1", 7, /"parameters" is given twice/],
  ["objectives: { maximise: halfAngle, maximize: frictionPath }", 7, /"maximize" is there already/],
  ["\tfriction: 0.1", 7, /tab is used as indentation.*spaces/],
  ["  friction = 0.1\n  speed: 1 m/s", 7, /colon and a space/],
  ["derived:\n  a: force > 1 N ? 1 : 2", 8, /whole value in quotes/],
  ["  friction: *mu", 7, /no finished anchor/],
  ["derived: &a { b: *a }", 7, /no finished anchor/],
  ["  friction: !!js/function f", 7, /tag/],
  ["  friction: .nan", 7, /not a finite number/],
  ["keep: 10.000", 7, /no mark between the thousands/],
  ["---\nmodel: guide", 7, /more than one study/],
])("%j is refused", async (addition, line, message) => {
  const mistakes = await mistakesIn(GUIDE_TEXT + addition);
  expect(mistakes.map((mistake) => mistake.line)).toEqual([line]);
  expect(`${mistakes[0].cause} | ${mistakes[0].mend}`).toMatch(message);
});

test.each(["", "# nothing\n", "just words", "- a\n- b"])("%j is no study", async (text) => {
  expect(await mistakesIn(text)).toMatchObject([{ line: 1, cause: expect.stringContaining("not a study") }]);
});
