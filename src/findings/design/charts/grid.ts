import { thinned } from "../../../numeric/indexes.js";
import type { Problem, Slot } from "../../../problem/problem.js";
import { formatCount } from "../../../wording/format.js";
import { type Axis, distinctLabels, quantityAxis, titleOf } from "../../charting/axis.js";
import { type Chart, COLOURS, layer, type Spec, type StepContext, shortened } from "../../charting/chart.js";
import { describeLimits, limitLayers, limitsOf } from "../../charting/limits.js";
import { type Marker, pointLayer } from "../../charting/marks.js";
import { curveLayer, type MapSide, MOST_CURVES, mapLayers } from "../../charting/plots.js";
import { shownValue } from "../../show/cells.js";
import { formatQuantity } from "../../show/format.js";
import { decisiveOutputs, leadingOutputs } from "../../show/leading-outputs.js";
import { inputsOf } from "../entries.js";
import type { DesignFinding } from "../finding.js";
import { bestPicks, type Picked, picksOf, tagOf, valueIn } from "./points.js";

const MOST_CURVE_CHARTS = 6;
const MOST_MAPS = 3;
const MOST_ON_CURVE = 1000;
const MOST_MARKED = 160;
const MOST_MAP_LEVELS = 36;

/** A variable of the grid, with the values that it took, ascending. */
interface Swept {
  slot: Slot;
  levels: number[];
}

function describeValue(problem: Problem, slot: Slot, value: number): string {
  return shortened(formatQuantity(problem, slot, value));
}

function validValueIn(pick: Picked, slot: Slot): number {
  return pick.kind === "invalid" ? Number.NaN : valueIn(pick, slot);
}

function nameOf({ step }: StepContext<DesignFinding>, slot: Slot): string {
  return step.problem.quantities[slot].name;
}

function cutNote({ step }: StepContext<DesignFinding>, picks: Picked[]): string | false {
  const kept = `${step.isSearch ? "best" : "first"} ${formatCount(picks.length)} of ${formatCount(step.evaluations)}`;
  return picks.length < step.evaluations && `Only the ${kept} designs were kept.`;
}

/** Shades each stretch of a single curve that is not feasible, as far as halfway to its neighbours. */
function shadingLayers(points: Marker[], x: Axis): Spec[] {
  const between = (index: number): number => {
    if (index === 0 || index === points.length) return x.ends[index === 0 ? 0 : 1];
    return ((points[index - 1].x as number) + (points[index].x as number)) / 2;
  };
  const stretches: { x: number; x2: number }[] = [];
  for (const [index, { kind }] of points.entries()) {
    if (kind === "feasible") continue;
    if (index === 0 || points[index - 1].kind === "feasible") stretches.push({ x: between(index), x2: 0 });
    stretches[stretches.length - 1].x2 = between(index + 1);
  }
  const mark = { type: "rect", color: COLOURS.grey, opacity: 0.28 };
  return stretches.length > 0 ? [layer(stretches, mark, { x: x.encoding("x"), x2: { field: "x2" } })] : [];
}

function curvesChart(
  context: StepContext<DesignFinding>,
  picks: Picked[],
  [along, ...others]: Swept[],
  output: Slot,
): Chart {
  const { problem } = context.step;
  const heightOf = (pick: Picked): number => validValueIn(pick, output);
  const x = quantityAxis(problem, along.slot, along.levels);
  const y = quantityAxis(problem, output, picks.map(heightOf));
  const pointOf = (pick: Picked): Marker => ({
    x: x.place(valueIn(pick, along.slot)),
    y: y.place(heightOf(pick)),
    kind: pick.kind,
  });
  const families = new Map<string, Picked[]>();
  const order = (a: Picked, b: Picked): number =>
    [...others, along].reduce((found, { slot }) => found || valueIn(a, slot) - valueIn(b, slot), 0);
  for (const pick of picks.toSorted(order)) {
    const key = others.map(({ slot }) => valueIn(pick, slot)).join();
    if (!families.has(key)) families.set(key, []);
    families.get(key)?.push(pick);
  }
  const curves = [...families.values()].map((family) => {
    const values = others.map(({ slot }) => describeValue(problem, slot, valueIn(family[0], slot)));
    const isInvalid = family.every(({ kind }) => kind === "invalid");
    return {
      label: values.join(", ") + (isInvalid ? " (invalid)" : ""),
      points: thinned(family, MOST_ON_CURVE).map(pointOf),
    };
  });
  const marked = [...families.values()].flatMap((family) =>
    thinned(family, Math.floor(MOST_MARKED / families.size)),
  );
  const marks = [...bestPicks(context), ...marked.filter(({ kind }) => kind !== "invalid")].map((pick) => ({
    ...pointOf(pick),
    design: tagOf(context, pick),
  }));
  const shading = curves.length === 1 ? shadingLayers([...families.values()][0].map(pointOf), x) : [];
  const hasGaps = picks.some(({ kind }) => kind === "invalid");
  const limits = limitsOf(context, output);
  const lines = limitLayers(limits, y, "y");
  const isOrdered = problem.quantities[along.slot].type === "number";
  const legendTitle = shortened(others.map(({ slot }) => nameOf(context, slot)).join(", "), 56);
  return {
    name: `curve-${nameOf(context, output)}`,
    title: `${nameOf(context, output)} against ${nameOf(context, along.slot)}`,
    notes: [
      shading.length > 0 && `Shaded: infeasible${hasGaps ? ", or invalid where the curve has a gap" : ""}.`,
      lines.length > 0 && `The limit, ${describeLimits(context, output, limits)}, is the level dashed line.`,
      cutNote(context, picks),
    ],
    layers: [
      ...shading,
      ...lines,
      ...(isOrdered || curves.length > 1 ? [curveLayer(curves, legendTitle, x, y)] : []),
      pointLayer(marks, x.encoding("x"), y.encoding("y"), curves.length > 1 ? 0.6 : 1),
    ],
  };
}

function sideOf(problem: Problem, { slot, levels }: Swept): MapSide {
  const shown = levels.map((level) => shownValue(problem, slot, level));
  const isNumber = problem.quantities[slot].type === "number";
  return {
    title: titleOf(problem, slot),
    labels: isNumber ? distinctLabels(shown as number[], 4) : shown.map(String),
  };
}

/** Evenly spread levels, with the one nearest to `kept` moved onto it. */
function coarsened({ slot, levels }: Swept, kept: number): Swept {
  const spread = [...thinned(levels, MOST_MAP_LEVELS)];
  const distances = spread.map((level) => Math.abs(level - kept));
  spread[distances.indexOf(Math.min(...distances))] = kept;
  return { slot, levels: spread };
}

/** Over the first two variables; any others are held at the best design. */
function mapChart(context: StepContext<DesignFinding>, picks: Picked[], swept: Swept[], output: Slot): Chart {
  const { problem } = context.step;
  const best = bestPicks(context);
  const centre = best[0] ?? picks[0];
  const [across, up] = swept.slice(0, 2).map((each) => coarsened(each, valueIn(centre, each.slot)));
  const held = swept.slice(2).map(({ slot }) => ({ slot, value: valueIn(centre, slot) }));
  const pointOf = (pick: Picked): Marker => ({
    x: across.levels.indexOf(valueIn(pick, across.slot)),
    y: up.levels.indexOf(valueIn(pick, up.slot)),
    kind: pick.kind,
  });
  const drawn = picks.filter((pick) => {
    const { x, y } = pointOf(pick);
    return x !== -1 && y !== -1 && held.every(({ slot, value }) => valueIn(pick, slot) === value);
  });
  const depthOf = (pick: Picked): number => validValueIn(pick, output);
  const shades = quantityAxis(problem, output, drawn.map(depthOf), { tight: true });
  const marks = best.map((pick) => ({ ...pointOf(pick), design: tagOf(context, pick) }));
  const cells = drawn.map((pick) => ({
    ...pointOf(pick),
    shade: shades.place(depthOf(pick)),
    design: tagOf(context, pick),
  }));
  const heldAt = held
    .slice(0, 8)
    .map(({ slot, value }) => `${nameOf(context, slot)} = ${describeValue(problem, slot, value)}`);
  const isCoarse = swept[0].levels.length > MOST_MAP_LEVELS;
  return {
    name: `map-${nameOf(context, output)}`,
    title: `${nameOf(context, output)} over ${nameOf(context, across.slot)} and ${nameOf(context, up.slot)}`,
    notes: [
      held.length > 0 && `At ${heldAt.join(", ")}${held.length > heldAt.length ? ", …" : "."}`,
      isCoarse && `At most ${MOST_MAP_LEVELS} levels of each variable are drawn.`,
      cutNote(context, picks),
    ],
    layers: mapLayers(cells, marks, [sideOf(problem, across), sideOf(problem, up)], shades),
  };
}

function firstFilled(preferred: Slot[], otherwise: Slot[]): Slot[] {
  return preferred.length > 0 ? preferred : otherwise;
}

/** Curves where few of them show every design, and maps where two variables or more were swept. */
export function gridCharts(context: StepContext<DesignFinding>): Chart[] {
  const { step, finding } = context;
  const { problem } = step;
  if (step.driver !== "grid" || !finding.designs) return [];
  const picks = picksOf(step, finding.designs);
  const isWord = ({ slot }: Swept): number => Number(problem.quantities[slot].type !== "number");
  const swept = inputsOf(finding, step.problem)
    .map((slot) => ({
      slot,
      levels: [...new Set(picks.map((pick) => valueIn(pick, slot)))].sort((a, b) => a - b),
    }))
    .filter(({ levels }) => levels.length > 1)
    .sort((a, b) => isWord(a) - isWord(b) || b.levels.length - a.levels.length);
  if (swept.length === 0 || picks.every(({ kind }) => kind === "invalid")) return [];
  const valid = picks.filter(({ kind }) => kind !== "invalid");
  const varies = (slot: Slot): boolean =>
    valid.some((pick) => valueIn(pick, slot) !== valueIn(valid[0], slot));
  const outputs = firstFilled(leadingOutputs(problem).filter(varies), leadingOutputs(problem).slice(0, 1));
  const mapped = firstFilled(decisiveOutputs(problem).filter(varies), outputs).slice(0, MOST_MAPS);
  const hasCurves = swept.slice(1).reduce((count, { levels }) => count * levels.length, 1) <= MOST_CURVES;
  const hasMaps = swept.length === 2 || !hasCurves;
  const curved = outputs.slice(0, hasMaps ? MOST_MAPS : MOST_CURVE_CHARTS);
  return [
    ...(hasMaps ? mapped.map((slot) => mapChart(context, picks, swept, slot)) : []),
    ...(hasCurves ? curved.map((slot) => curvesChart(context, picks, swept, slot)) : []),
  ];
}
