import type { DesignStore } from "../findings/charting/design-store.js";
import { chartsOfFinding } from "../findings/charts.js";
import { comparisonChart } from "../findings/stack/charts.js";
import { comparisonsOf } from "../findings/stack/comparison.js";
import type { RunRecord } from "../results/run-record.js";
import type { StepChart } from "./draw-chart.js";
import { fixedValues } from "./fixed-values.js";
import { modelCharts } from "./model-charts/index.js";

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
  const charts: StepChart[] = comparisonsOf(record.steps).map((each) => ({
    ...comparisonChart(each),
    step: each.step,
  }));
  for (const [index, step] of record.steps.entries()) {
    if (step.status === "failed") continue;
    const fixed = await fixedValues(step.problem);
    const own = step.findings.flatMap((finding) => chartsOfFinding({ step, finding, store, fixed }));
    charts.push(...own.map((chart) => ({ ...chart, step: index })));
  }
  const ofModels = (await modelCharts(record)).map((chart) => ({ ...chart, step: 0 }));
  return withFileNames([...charts, ...ofModels], record.steps.length);
}
