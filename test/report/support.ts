import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { runStudy } from "../../dist/index.js";
import { NODE_HOST } from "../../src/node/host.js";
import { loadToRun } from "../../src/node/run-identity.js";
import { execute } from "../../src/run/execute.js";
import { ROOT, run, scratch } from "../support.js";

function reportIn(out, result) {
  expect(result.written.warnings).toEqual([]);
  const read = (name) => readFileSync(join(out, name), "utf8");
  const hasCharts = readdirSync(out).includes("charts");
  return {
    ...result,
    out,
    page: read("report.html"),
    chartNames: hasCharts ? readdirSync(join(out, "charts")).map((name) => name.replace(".svg", "")) : [],
    chart: (name) => read(`charts/${name}.svg`),
  };
}

/** Runs a study into a scratch folder, and expects everything to be drawn. */
export async function reportOf(study, options = {}) {
  const out = scratch();
  return reportIn(out, await run(study, { out, ...options }));
}

export async function reportOfFile(file) {
  const out = scratch();
  return reportIn(out, await runStudy(file, { out, workers: 1 }));
}

export async function recordOfFile(file) {
  const { record } = await execute(await loadToRun(file, {}), NODE_HOST, { workers: 1 });
  return record;
}

export const recordOf = (study) => recordOfFile(join(scratch({ "study.yaml": study }), "study.yaml"));

export const shipped = (name) => join(ROOT, "studies", `${name}.yaml`);

/** What a reader sees of some markup. */
export function textOf(markup) {
  const entities = { lt: "<", gt: ">", amp: "&", quot: '"', nbsp: " " };
  return markup
    .replace(/<(script|style)[\s\S]*?<\/\1>/g, "")
    .replace(/<[^>]+>/g, " ")
    .replace(/&(\w+);/g, (_, name) => entities[name])
    .replace(/\s+/g, " ");
}

export function sectionOf(page, id) {
  return textOf(page.match(new RegExp(`<section id="${id}">[\\s\\S]*?</section>`))[0]);
}

export const MARKUP = "</script><img src=x onerror=alert(1)>&amp;";

export const WITH_MARKUP = {
  name: `<b>${MARKUP}`,
  description: `${MARKUP} <!--`,
  variables: { x: { min: 0, max: 1 }, w: { values: ['"<i>&lt;</text>"', '"=1+1"', '"-x"', '"@a"', '"+b"'] } },
  derived: { y: 'x + (w == "=1+1" ? 0 : 1)' },
  objectives: [{ minimize: "y" }],
  driver: { type: "grid", points: 3 },
};

export const FIT = `
model: guide
parameters: { diameter: 40 mm }
uncertain:
  bore: { distribution: tolerance, nominal: diameter, class: H9 }
  rod: { distribution: tolerance, nominal: diameter, upper: -80 um, lower: -142 um }
  force: { distribution: normal, mean: 1000 N, sd: 50 N }
derived:
  radialClearance: (bore - rod) / 2
  life95: quantile(frictionPath, 0.05)
constraints: [life95 >= 650 km]
outputs: [frictionPath]
driver: { type: monte-carlo, samples: 5000 }`;
