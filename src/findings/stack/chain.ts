import { columnOf, type Rows } from "../../engine/rows.js";
import { snapToDecimal } from "../../numeric/decimal.js";
import type { Problem, Stack } from "../../problem/problem.js";
import { constantAt } from "../../problem/queries.js";
import { quantityAxis } from "../charting/axis.js";
import { byKind, type Chart, COLOURS, labelAxis, layer, type StepContext } from "../charting/chart.js";
import { deviationsIn, shownLength, toleranceAt, toleranceText } from "./drawn-size.js";
import type { StackFinding } from "./finding.js";

const MOST_CHAINS = 4;
const MOST_LINKS = 40;
const LINK_SPACING = 30;
const KINDS = ["adds", "takes away", "the result"];

interface Link {
  name: string;
  from: number;
  to: number;
  text: string;
  kind: string;
}

function linksOf(problem: Problem, design: Rows, { slot: sum, rows }: Stack): Link[] {
  const { name, unit } = problem.quantities[sum];
  let end = 0;
  const links = rows.map(({ slot, factor, kind }): Link => {
    const tolerance = toleranceAt(problem, slot);
    const size = tolerance ? columnOf(design, tolerance.nominal)[0] : (constantAt(problem, slot) ?? 0);
    const words = [
      Math.abs(factor) !== 1 && `${Math.abs(factor)} ×`,
      (kind === "size" || size !== 0) && String(shownLength(size, unit)),
      tolerance && toleranceText(deviationsIn(problem, design, tolerance), kind, unit),
    ];
    const from = end;
    end += factor * size;
    return {
      name: problem.quantities[slot].name,
      from,
      to: end,
      text: words.filter(Boolean).join(" "),
      kind: KINDS[Number(factor < 0)],
    };
  });
  const text = String(
    shownLength(snapToDecimal(end, Math.max(...links.map(({ to }) => Math.abs(to)))), unit),
  );
  return [...links, { name, from: 0, to: end, text, kind: KINDS[2] }];
}

function chainChart(problem: Problem, design: Rows, stack: Stack): Chart {
  const all = linksOf(problem, design, stack);
  const links = all.length > MOST_LINKS ? [...all.slice(0, MOST_LINKS - 1), ...all.slice(-1)] : all;
  const ends = links.flatMap(({ from, to }) => [from, to]);
  const middle = (Math.min(...ends) + Math.max(...ends)) / 2;
  const axis = quantityAxis(problem, stack.slot, ends, { isLog: false });
  const arrows = links.map(({ from, to, text, kind }, y) => {
    const isLeft = from + to < 2 * middle;
    const textAt = axis.place(isLeft ? Math.min(from, to) : Math.max(from, to));
    return {
      y,
      from: axis.place(from),
      to: axis.place(to),
      text,
      kind,
      isLeft,
      textAt,
      head: Math.sign(to - from),
    };
  });
  const x = (field: string): object => ({
    ...axis.encoding(field),
    title: `along the chain [${problem.quantities[stack.slot].unit.text}]`,
  });
  const y = labelAxis(
    "y",
    links.map(({ name }) => name),
    null,
  );
  const color = byKind(KINDS, [COLOURS.blue, COLOURS.orange, COLOURS.ink]);
  const heads = Object.entries({ "triangle-left": -1, circle: 0, "triangle-right": 1 }).map(([shape, head]) =>
    layer(
      arrows.filter((arrow) => arrow.head === head),
      { type: "point", shape, filled: true, opacity: 1, size: 70 },
      { x: x("to"), y, color },
    ),
  );
  const texts = ["right", "left"].map((align, isLeft) =>
    layer(
      arrows.filter((arrow) => Number(arrow.isLeft) === isLeft),
      { type: "text", align, dy: -10 },
      { x: x("textAt"), y, text: { field: "text" } },
    ),
  );
  const { name } = problem.quantities[stack.slot];
  return {
    name: `chain-${name}`,
    title: `The chain of ${name}`,
    notes: [
      "Each dimension starts where the one above ends, at the drawing's nominal sizes.",
      links.length < all.length && `The first ${MOST_LINKS - 1} of ${stack.rows.length} are drawn.`,
    ],
    height: links.length * LINK_SPACING,
    layers: [
      layer(arrows, { type: "rule", strokeWidth: 2 }, { x: x("from"), x2: { field: "to" }, y, color }),
      ...heads,
      ...texts,
    ],
  };
}

export function chainCharts({ step: { problem }, finding }: StepContext<StackFinding>): Chart[] {
  return (problem.stacks ?? [])
    .slice(0, MOST_CHAINS)
    .map((stack) => chainChart(problem, finding.design, stack));
}
