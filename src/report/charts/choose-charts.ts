import type { RunRecord } from "../../results/run-record.js";
import type { DesignStore } from "../design-store.js";
import { fixedValues } from "../fixed-values.js";
import { calibrationCharts } from "./calibration.js";
import type { Chart, StepContext } from "./chart.js";
import { convergenceCharts } from "./convergence.js";
import { distributionCharts } from "./distribution.js";
import type { StepChart } from "./draw-chart.js";
import { frontCharts } from "./front.js";
import { gridCharts } from "./grid.js";
import { morrisCharts } from "./morris.js";
import { parallelCharts } from "./parallel.js";
import { rankingCharts } from "./ranking.js";
import { rollerScrewCharts } from "./roller-screw.js";
import { searchCharts } from "./search.js";
import { tornadoCharts } from "./tornado.js";

/** Each gives the charts that a step's outcome allows, or none. */
const CHARTERS: ((context: StepContext) => Chart[])[] = [
  frontCharts,
  parallelCharts,
  gridCharts,
  convergenceCharts,
  searchCharts,
  distributionCharts,
  tornadoCharts,
  morrisCharts,
  rankingCharts,
  calibrationCharts,
];

/** Names that any file system takes, and tells apart even if it ignores case. */
function withFileNames(charts: StepChart[], stepCount: number): StepChart[] {
  const taken = new Set<string>();
  return charts.map((chart) => {
    const plain = chart.name
      .replace(/[^A-Za-z\d]+/g, "-")
      .slice(0, 60)
      .replace(/-$/, "");
    const stem = stepCount > 1 ? `${chart.step + 1}-${plain}` : plain;
    let name = stem;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem}-${copy}`;
    taken.add(name.toLowerCase());
    return { ...chart, name };
  });
}

export async function chartsOf(record: RunRecord, store: DesignStore): Promise<StepChart[]> {
  const charts: StepChart[] = [];
  for (const [index, step] of record.steps.entries()) {
    if (step.status === "failed") continue;
    const fixed = await fixedValues(step.problem);
    const own = CHARTERS.flatMap((charter) => charter({ step, store, fixed }));
    charts.push(...own.map((chart) => ({ ...chart, step: index })));
  }
  const ofModels = (await rollerScrewCharts(record)).map((chart) => ({ ...chart, step: 0 }));
  return withFileNames([...charts, ...ofModels], record.steps.length);
}
