import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { triboptHere } from "../cli/in-process.js";
import { scratch } from "../support.js";

async function answersOf(objectives) {
  const study = {
    variables: { d: { min: 1, max: 4, step: 1 } },
    derived: { mass: "d^2", sag: "12 / d" },
    objectives,
  };
  const folder = scratch({ "study.yaml": JSON.stringify({ ...study, driver: "grid" }) });
  const { stdout } = await triboptHere(["run", "study.yaml", "--out", "out"], folder);
  const page = readFileSync(join(folder, "out/report.html"), "utf8");
  const firstScreen = page.match(/<section id="answer">.*?<\/section>/s)[0];
  return [stdout, firstScreen.replace(/<[^>]*>/g, " ")].map((text) => text.replace(/\s+/g, " "));
}

test("a knee is called one compromise, and has the ends of the front beside it", async () => {
  for (const text of await answersOf([{ minimize: "mass" }, { minimize: "sag" }])) {
    expect(text).toContain("One compromise");
    expect(text).not.toContain("Recommended");
    expect(text).toContain("It moves with them");
    // Scaled to the front, d = 2 lies at (0.2, 0.33) and d = 3 at (0.53, 0.11).
    expect(text).toContain("design knee least mass least sag d 2 1 4 mass 4 1 16 sag 6 12 3");
  }
});

test("a design that is best in every objective is no compromise", async () => {
  for (const text of await answersOf([{ maximize: "mass" }, { minimize: "sag" }])) {
    expect(text).toContain("Recommended design");
    expect(text).not.toContain("Ends of the front");
  }
});
