// The pictures of Morozov's paper, with the study's own pitch, diameter and friction.

import { columnOf } from "../../engine/rows.js";
import { numberAxis, quantityAxis } from "../../findings/charting/axis.js";
import type { Chart } from "../../findings/charting/chart.js";
import { type Marker, pointLayer } from "../../findings/charting/marks.js";
import { curveLayer, type MapCell, mapLayers } from "../../findings/charting/plots.js";
import { rollerScrew } from "../../models/roller-screw/model.js";
import { indexesTo, thinned } from "../../numeric/indexes.js";
import { boundsOf } from "../../problem/domain.js";
import type { ModelCall, Problem, Slot } from "../../problem/problem.js";
import { isInRange, sourcesOf } from "../../problem/queries.js";
import type { RunRecord } from "../../results/run-record.js";
import { formatNumber } from "../../wording/format.js";
import { rowAt } from "../calculator.js";
import { referenceDesign } from "../reported-run.js";
import { ascending, curveLevels, outputAt, slotOf } from "./model-values.js";

const LEAST_STARTS_SHOWN = 12;
const MOST_STARTS_SOUGHT = 40;
const MOST_START_LEVELS = 2 * MOST_STARTS_SOUGHT + 1;
const PAPER_RATIOS = [1, 2, 4];
const LEAST_RATIOS_MAPPED = 8;
const STARTS_TITLE = "starts of the working member, z";

type Inputs = Record<string, string | number>;

/** The drives that differ from the study's only in starts and ratio, for one support. */
interface Family {
  problem: Problem;
  call: ModelCall;
  inputs: Inputs;
  /** Whether the study's design is one of this family. */
  isOwn: boolean;
}

function outputOf({ inputs }: Family, output: string, workingStarts: number, diameterRatio: number): number {
  return outputAt(rollerScrew, { ...inputs, workingStarts, diameterRatio }, output);
}

function describe({ inputs }: Family): string {
  const friction = `${formatNumber(Number(inputs.friction), 3)} (${inputs.frictionBasis})`;
  const [diameter, pitch] = [inputs.screwDiameter, inputs.pitch].map((size) =>
    formatNumber(Number(size) * 1000, 4),
  );
  return `Screw ${diameter} mm, pitch ${pitch} mm, roller starts ${inputs.rollerStarts}, friction ${friction}.`;
}

function curveRatios({ problem, call, inputs }: Family): number[] {
  return curveLevels(problem, slotOf(call.inputs, "diameterRatio"), [
    ...PAPER_RATIOS,
    Number(inputs.diameterRatio),
  ]);
}

function kpfChart(family: Family, starts: number[]): Chart {
  const { problem, call, inputs } = family;
  const ratios = curveRatios(family);
  const travels = ratios.map((ratio) => starts.map((z) => outputOf(family, "kpf", z, ratio)));
  const x = numberAxis(STARTS_TITLE, starts, { isLog: false });
  const y = quantityAxis(problem, slotOf(call.outputs, "kpf"), travels.flat(), { isLog: false });
  const curves = ratios.map((ratio, index) => ({
    label: formatNumber(ratio, 4),
    points: starts.map((z, step) => ({ x: z, y: y.place(travels[index][step]) })),
  }));
  const [z, k] = [Number(inputs.workingStarts), Number(inputs.diameterRatio)];
  const own: Marker = { x: z, y: y.place(outputOf(family, "kpf", z, k)), kind: "this design" };
  return {
    name: `kpf-${inputs.support}`,
    title: `KPF against starts, ${inputs.support} as support`,
    notes: [describe(family), "Where a curve falls to 0 the drive has lost its grip."],
    layers: [
      curveLayer(curves, "diameter ratio, k", x, y),
      ...(family.isOwn ? [pointLayer([own], x.encoding("x"), y.encoding("y"))] : []),
    ],
  };
}

function gripChart(family: Family, starts: number[]): Chart {
  const { inputs } = family;
  const ratios = ascending([
    ...indexesTo(LEAST_RATIOS_MAPPED).map((index) => index + 1),
    ...curveRatios(family),
  ]);
  const cells = starts.flatMap((z, x) =>
    ratios.flatMap((ratio, y): MapCell[] => {
      const used = outputOf(family, "frictionParameter", z, ratio);
      return used < 1 ? [{ x, y, shade: used, kind: "feasible" }] : [];
    }),
  );
  const own: Marker = {
    x: starts.indexOf(Number(inputs.workingStarts)),
    y: ratios.indexOf(Number(inputs.diameterRatio)),
    kind: "this design",
  };
  const shades = numberAxis("share of the grip used, εf", [0, 0.5, 1], { tight: true });
  const across = { title: STARTS_TITLE, labels: starts.map(String) };
  const up = { title: "diameter ratio, k", labels: ratios.map((ratio) => formatNumber(ratio, 4)) };
  return {
    name: `grip-${inputs.support}`,
    title: `Region of grip, ${inputs.support} as support`,
    notes: [describe(family), "White: no grip, or no such drive."],
    layers: mapLayers(cells, family.isOwn ? [own] : [], [across, up], shades),
  };
}

/** Far enough to hold the study's own starts and, within reason, to see every curve lose its grip. */
function startsOf(family: Family): number[] {
  const { problem, call, inputs } = family;
  const own = Math.round(Number(inputs.workingStarts));
  const { definition } = problem.quantities[slotOf(call.inputs, "workingStarts")];
  const bounds = definition.kind === "variable" ? boundsOf(definition.domain) : [];
  const grips = (z: number): boolean =>
    curveRatios(family).some((ratio) => outputOf(family, "frictionParameter", z, ratio) < 1);
  let reach = Math.min(1000, Math.ceil(Math.max(LEAST_STARTS_SHOWN, ...[own, ...bounds].map(Math.abs))));
  while (reach < MOST_STARTS_SOUGHT && (grips(reach - 2) || grips(2 - reach))) reach++;
  const all = indexesTo(2 * reach + 1).map((index) => index - reach);
  return ascending([...thinned(all, MOST_START_LEVELS), own]);
}

/** KPF against starts for each diameter ratio, and the region of grip; for both supports if the study tries both. */
export async function rollerScrewCharts(record: RunRecord, [call]: ModelCall[]): Promise<Chart[]> {
  const { problem } = record.study;
  const given = call.inputs.filter(({ slot }) => slot !== undefined);
  const design = referenceDesign(record);
  const wanted = given.map(({ slot }) => slot as Slot);
  const row = await rowAt(problem, wanted, design);
  const inputs: Inputs = {};
  for (const { name, slot, options, range } of given) {
    const [value] = columnOf(row, slot as Slot);
    // The two that are swept need not be in range here.
    const isSwept = name === "workingStarts" || name === "diameterRatio";
    if (Number.isNaN(value) || (range && !isSwept && !isInRange(value, range))) return [];
    inputs[name] = options ? options[value] : value;
  }
  const isVaried = (slot: Slot): boolean => problem.quantities[slot].definition.kind === "variable";
  const triesBoth = sourcesOf(problem, slotOf(call.inputs, "support")).some(isVaried);
  const supports = new Set([inputs.support, ...(triesBoth ? rollerScrew.inputs.support.options : [])]);
  const isOneDesign = design.size > 0 || !problem.quantities.some((_, slot) => isVaried(slot));
  return [...supports].flatMap((support) => {
    const isOwn = isOneDesign && support === inputs.support && row.notes.codes[0] >= 0;
    const family = { problem, call, inputs: { ...inputs, support }, isOwn };
    const starts = startsOf(family);
    return [kpfChart(family, starts), gripChart(family, starts)];
  });
}
