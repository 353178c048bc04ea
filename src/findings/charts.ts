// Apart from index.ts, so that a run without a report loads no chart.

import { calibrationCharts } from "./calibration/charts.js";
import type { Chart, StepContext } from "./charting/chart.js";
import { convergenceCharts } from "./design/charts/convergence.js";
import { frontCharts } from "./design/charts/front.js";
import { gridCharts } from "./design/charts/grid.js";
import { parallelCharts } from "./design/charts/parallel.js";
import { searchCharts } from "./design/charts/search.js";
import { probabilityPlots } from "./distribution/charts.js";
import type { Finding, FindingOf, KindName } from "./index.js";
import { importanceCharts } from "./reliability/charts.js";
import { distributionCharts } from "./scatter/charts.js";
import { morrisCharts } from "./sensitivity/charts/morris.js";
import { rankingCharts } from "./sensitivity/charts/ranking.js";
import { tornadoCharts } from "./sensitivity/charts/tornado.js";
import { chainCharts } from "./stack/chain.js";
import { surrogateCharts } from "./surrogate/charts.js";

const CHARTS: { [Name in KindName]: ((context: StepContext<FindingOf<Name>>) => Chart[])[] } = {
  design: [frontCharts, parallelCharts, gridCharts, convergenceCharts, searchCharts],
  "shadow-prices": [],
  scatter: [distributionCharts],
  reliability: [importanceCharts],
  // Its other charts set it beside the samples of another step: see stack/comparison.ts.
  stack: [chainCharts],
  allocation: [],
  distribution: [probabilityPlots],
  sensitivity: [tornadoCharts, morrisCharts, rankingCharts],
  calibration: [calibrationCharts],
  surrogate: [surrogateCharts],
  assessment: [],
};

export function chartsOfFinding(context: StepContext<Finding>): Chart[] {
  return CHARTS[context.finding.kind].flatMap((draw) => draw(context as never));
}
