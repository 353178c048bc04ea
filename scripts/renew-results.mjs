// Runs every shipped study into results/, of which git keeps the small files, and renews the chart in the README.
import { copyFileSync, readdirSync } from "node:fs";
import { runStudy } from "../dist/index.js";

for (const file of readdirSync("studies").filter((name) => name.endsWith(".yaml"))) {
  const { summary } = await runStudy(`studies/${file}`, { out: `results/${file.replace(/\.yaml$/, "")}` });
  console.log(`${summary.study}: ${summary.status}`);
}
copyFileSync("results/guide-sizing/charts/front-frictionPath-diameter.svg", "docs/guide-sizing-front.svg");
