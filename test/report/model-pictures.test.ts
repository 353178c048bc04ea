import { expect, test } from "vitest";
import { answerLines } from "../../src/cli/answer.js";
import { modelCharts } from "../../src/report/model-charts/index.js";
import { recordOf, reportOf, sectionOf } from "./support.js";

const BUSH = "diameter: 20 mm, bushLength: 25 mm, wallThickness: 2 mm";

async function picturesOf(study) {
  const charts = await modelCharts(await recordOf(study));
  return charts.map((chart) => ({ ...chart, text: chart.notes.join(" ") }));
}

test("the play chart shows the bush that is nearest to its own limit, with its band", async () => {
  const [play, section] = await picturesOf(`
models:
  front: { use: bushing, with: { force: 300 N } }
  rear: { use: bushing, with: { force: 100 N } }
parameters: { ${BUSH}, distance: 100 km }
uncertain:
  radialClearance: { distribution: uniform, min: 0.04 mm, max: 0.06 mm }
constraints:
  - quantile(front.play, 0.9) <= 0.4 mm
  - probability(rear.play > 0.16 mm or rear.play < 0.01 mm) <= 10 %
innerSamples: 64
driver: { type: monte-carlo, samples: 64 }`);
  expect(play.text).toMatch(/bush "rear".*0\.1 mm when new.*the limit, 0\.16 mm/);
  expect(section.text).toMatch(/bush "rear"/);
  // When new, the play is twice the clearance, and so uniform from 0.08 to 0.12 mm.
  const edges = play.layers.slice(0, 2).flatMap(({ data }) => [data.values[0].y, data.values[0].top]);
  expect(edges).toEqual([0.0804, 0.1196, 0.082, 0.118].map((edge) => expect.closeTo(edge, 3)));
});

test("of several load cases it shows the one that governs, against that case's limit", async () => {
  const [play] = await picturesOf(`
model: bushing
parameters: { ${BUSH}, distance: 10 km, radialClearance: 0.05 mm }
cases:
  cold: { temperature: 0 degC, force: 100 N, allowedPlay: 0.3 mm }
  hot: { temperature: 50 degC, force: 100 N, allowedPlay: 0.1 mm }
uncertain:
  bushWearFactor: { distribution: lognormal, mean: bush.wearFactor, sd: 0.1 * bush.wearFactor }
constraints: ["quantile(play, 0.9) <= allowedPlay"]
innerSamples: 64
driver: grid`);
  expect(play.text).toMatch(/the case "hot".*the limit, 0\.1 mm/);
});

test("with a speed and no distance, the play runs over time to the allowed wear", async () => {
  const [play, section] = await picturesOf(`
model: bushing
parameters: { ${BUSH}, force: 1 N, radialClearance: 0.2 mm, allowedWear: 0.2 mm, speed: 1 m/s }
driver: grid`);
  expect(play.text).toMatch(/0\.6 mm after \S+ h\./);
  // A rod that has sunk by its clearance touches over cos α = 1/2 to each side.
  expect(JSON.stringify(section.layers)).toContain("contact over 120°");
});

test("a carriage is drawn with its loads, those of each phase, and its life and pressure by size", async () => {
  const pictures = await picturesOf(`
model: carriage
parameters: { bushLength: 25 mm, wallThickness: 2 mm, radialClearance: 0.06 mm, distance: 100 km, mass: 10 kg, massX: 30 mm,
  bushSpacing: 120 mm, rodSpacing: 100 mm, rodLength: 500 mm, stroke: 300 mm, speed: 0.2 m/s, bushFriction: 0 }
variables: { diameter: { values: [16 mm, 20 mm] } }
objectives: [minimize: sag]
driver: grid
`);
  const pictureOf = (name) => pictures.find((picture) => picture.name.includes(name));
  expect(pictures).toHaveLength(5);
  expect(pictureOf("carriage").text).toContain("Rods of 20 mm by 500 mm");
  expect(JSON.stringify(pictureOf("carriage").layers)).toContain("weight 98.1 N");
  // A quarter of the weight, and half of that again by its lever of a quarter of the spacing.
  const cells = pictureOf("carriage-loads").layers[1].data.values;
  expect(cells.slice(0, 5).map(({ text }) => text)).toEqual(["12.3", "36.8", "12.3", "36.8", "0"]);
  for (const name of ["frictionPath", "contactPressure"])
    expect(JSON.stringify(pictureOf(name).layers)).toMatch(/16 mm.*20 mm/);
});

test("a bush that seizes has no pictures", async () => {
  const parameters = `{ ${BUSH}, force: 100 N, radialClearance: 0.001 mm, temperature: 80 degC }`;
  expect(await picturesOf(`{ model: bushing, parameters: ${parameters}, driver: grid }`)).toEqual([]);
});

test("an answer from guide says when to use bushing, and that is no warning", async () => {
  const study =
    "{ model: guide, parameters: { force: 1 kN, diameter: 40 mm, radialClearance: 50 um }, driver: grid }";
  const { page, summary } = await reportOf(study);
  const advice = /6953 km.*1363 km.*bushing/s;
  expect(sectionOf(page, "answer")).toMatch(advice);
  expect(answerLines(await recordOf(study)).join("\n")).toMatch(advice);
  expect(summary.warnings).toEqual([]);
});
