import type { Problem, Slot } from "../../../problem/problem.js";
import { quantityAxis } from "../../charting/axis.js";
import { byKind, type Chart, COLOURS, layer, type StepContext, shortened } from "../../charting/chart.js";
import { MOST_BARS } from "../../charting/ranked-bars.js";
import { shownValue } from "../../show/cells.js";
import { formatCell, formatQuantity } from "../../show/format.js";
import { leadingOutputs } from "../../show/leading-outputs.js";
import type { SensitivityFinding, Swing } from "../finding.js";

const MOST_OUTPUTS = 4;
const SPACING = 36;
const ENDS = ["input at its low end", "input at its high end"];

function widthOf({ nominal, atLow, atHigh }: Swing): number {
  const reached = [nominal, atLow, atHigh].filter((value) => !Number.isNaN(value));
  return Math.max(...reached) - Math.min(...reached) || 0;
}

function tornadoChart(problem: Problem, output: Slot, all: Swing[]): Chart {
  const swings = all
    .filter((swing) => widthOf(swing) > 0 || Number.isNaN(swing.atLow + swing.atHigh))
    .toSorted((a, b) => widthOf(b) - widthOf(a) || 0)
    .slice(0, MOST_BARS);
  const [{ nominal }] = swings;
  const x = quantityAxis(problem, output, [
    nominal,
    ...swings.flatMap(({ atLow, atHigh }) => [atLow, atHigh]),
  ]);
  const bars = swings.flatMap(({ atLow, atHigh }, y) =>
    [atLow, atHigh].flatMap((value, end) =>
      Number.isNaN(value) ? [] : [{ y, x: x.place(value), x2: x.place(nominal), kind: ENDS[end] }],
    ),
  );
  const labels = swings.map(({ input, inputLow, inputHigh }) => [
    shortened(problem.quantities[input].name),
    shortened(
      `${formatCell(shownValue(problem, input, inputLow))} to ${formatQuantity(problem, input, inputHigh)}`,
      30,
    ),
  ]);
  const axis = {
    labelExpr: `${JSON.stringify(labels)}[datum.value]`,
    labelBaseline: "bottom",
    labelLineHeight: 13,
  };
  const y = {
    field: "y",
    type: "ordinal",
    title: null,
    scale: { domain: [...labels.keys()], paddingInner: 0.25, paddingOuter: 0.2 },
    axis,
  };
  const { name } = problem.quantities[output];
  return {
    name: `tornado-${name}`,
    title: `Tornado of ${name}`,
    notes: [
      `One input moves at a time. The line is the nominal value, ${formatQuantity(problem, output, nominal)}.`,
      bars.length < 2 * swings.length && "An end that is invalid has no bar.",
      swings.length < all.length &&
        `Of ${all.length} inputs, the other ${all.length - swings.length} do less or nothing.`,
    ],
    height: Math.max(2, swings.length) * SPACING,
    layers: [
      layer(
        bars,
        { type: "bar", orient: "horizontal" },
        {
          x: x.encoding("x"),
          x2: { field: "x2" },
          y,
          // Side by side, since both ends may move the output the same way.
          yOffset: { field: "kind", scale: { domain: ENDS } },
          color: byKind(ENDS, [COLOURS.orange, COLOURS.blue]),
        },
      ),
      layer([{ x: x.place(nominal) }], { type: "rule", strokeWidth: 1.5 }, { x: x.encoding("x") }),
    ],
  };
}

export function tornadoCharts({ step: { problem }, finding }: StepContext<SensitivityFinding>): Chart[] {
  const usable = (finding.swings ?? []).filter(({ nominal }) => !Number.isNaN(nominal));
  return leadingOutputs(problem)
    .map((output) => ({ output, swings: usable.filter((swing) => swing.output === output) }))
    .filter(({ swings }) => swings.some((swing) => widthOf(swing) > 0))
    .slice(0, MOST_OUTPUTS)
    .map(({ output, swings }) => tornadoChart(problem, output, swings));
}
