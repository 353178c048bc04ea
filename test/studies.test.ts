import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { expectAlike, ROOT, readCsv, shippedResult } from "./support.js";

const STUDIES = readdirSync(join(ROOT, "studies")).filter((file) => file.endsWith(".yaml"));
const WITH_DESIGNS = ["guide-paper-table", "roller-screw-threads"];

const read = (file) => (file.endsWith(".csv") ? readCsv(file) : JSON.parse(readFileSync(file, "utf8")));

test.each(STUDIES)(
  "the committed results of %s are current (renew them with npm run results)",
  async (file) => {
    const { summary, out } = await shippedResult(basename(file, ".yaml"));
    expect(summary.status).toBe("complete");
    const committed = join(ROOT, "results", summary.study);
    // Other files there are left over from local runs, and git ignores them.
    const kept = [
      "pareto.csv",
      "sensitivity.csv",
      ...(WITH_DESIGNS.includes(summary.study) ? ["designs.csv"] : []),
    ];
    const tables = readdirSync(out).filter((name) => kept.includes(name));
    for (const name of ["summary.json", ...tables])
      expectAlike(read(join(out, name)), read(join(committed, name)));
  },
);
