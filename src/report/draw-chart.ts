import * as vega from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { type Chart, COLOURS, DESIGN_TAG, type Spec } from "../findings/charting/chart.js";
import { html, printable } from "./html.js";

export interface StepChart extends Chart {
  /** Counted from 0. */
  step: number;
}

export interface DrawnChart {
  name: string;
  step: number;
  svg: string;
}

/** Narrow enough to stay legible on a phone, and at half a printed page's width. */
const WIDTH = 470;
const PLOT_HEIGHT = 250;
const PADDING = 6;
const TITLE_SIZE = 14;
const TEXT_SIZE = 12;

const CONFIG: Spec = {
  aria: false,
  font: "Arial, Helvetica, 'Liberation Sans', sans-serif",
  view: { stroke: "#c4cad2" },
  axis: {
    labelFontSize: TEXT_SIZE,
    titleFontSize: TEXT_SIZE,
    titlePadding: 6,
    labelLimit: 0,
    labelSeparation: 6,
    labelColor: COLOURS.ink,
    gridColor: "#eceff2",
    domain: false,
  },
  axisX: { labelAngle: 0, labelFlush: false },
  axisQuantitative: { labelOverlap: "greedy" },
  legend: {
    orient: "bottom",
    offset: 10,
    labelFontSize: TEXT_SIZE,
    titleFontSize: TEXT_SIZE,
    labelLimit: 0,
    titleLimit: 0,
    gradientLength: 300,
    gradientThickness: 12,
    layout: { bottom: { direction: "vertical", margin: 6 } },
  },
  text: { fontSize: TEXT_SIZE, color: COLOURS.ink },
};

/** About the width of a text in Arial. Without a canvas Vega guesses half as much again, and wastes the room. */
function textWidth(text: string, fontSize: number): number {
  let ems = 0;
  for (const character of text) {
    if (/[ ijlft.,:;!'[\]()/I]/.test(character)) ems += 0.3;
    else if (/[mwMW%@…]/.test(character) || character > "\u2e7f") ems += 0.95;
    else ems += /[\p{Lu}&]/u.test(character) ? 0.72 : 0.57;
  }
  return ems * fontSize;
}

const { textMetrics } = vega as unknown as { textMetrics: { width: unknown } };
textMetrics.width = (item: { fontSize?: number; fontWeight?: string }, text: unknown): number =>
  textWidth(String(text ?? ""), (item.fontSize ?? TEXT_SIZE) * (item.fontWeight === "bold" ? 1.07 : 1));

function wrapped(text: string, fontSize: number): string[] {
  const lines: string[] = [];
  for (const word of text.match(/\S{1,40}/gu) ?? []) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, fontSize) < WIDTH - 6 * PADDING)
      lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

function specOf({ title, notes, layers, height = PLOT_HEIGHT }: Chart): TopLevelSpec {
  const subtitle = notes.filter(Boolean).join(" ");
  return {
    width: WIDTH,
    height,
    autosize: { type: "fit-x", contains: "padding" },
    padding: PADDING,
    background: "#fff",
    title: {
      text: wrapped(title, TITLE_SIZE * 1.07),
      subtitle: subtitle ? wrapped(subtitle, TEXT_SIZE) : undefined,
      anchor: "start",
      frame: "bounds",
      fontSize: TITLE_SIZE,
      subtitleFontSize: TEXT_SIZE,
      subtitleColor: "#566170",
      subtitlePadding: 5,
      offset: 10,
    },
    layer: layers,
    config: CONFIG,
  } as unknown as TopLevelSpec;
}

/** Makes Vega's SVG small, the same from run to run, and fit to share a page with others. */
function tidy(svg: string, { name, title }: Chart): string {
  const ids = new Map<string, string>();
  const renamed = (id: string): string => {
    if (!ids.has(id)) ids.set(id, `${name}-${ids.size}`);
    return ids.get(id) as string;
  };
  // Vega escapes "<" and ">" in all text, so this sees only its own tags.
  const tidied = svg.replace(/<[^>]+>/g, (tag) =>
    tag
      .replace(new RegExp(` aria-label="${DESIGN_TAG}(\\d+)"`), ' data-design="$1"')
      .replace(/ (aria-\w+|role)="[^"]*"| (opacity|stroke-width)="1"| stroke="none"/g, "")
      .replace(/(?<=id="|url\(#)(gradient_|clip)\d+/g, renamed)
      .replace(/(\.\d\d)\d+(?![\de])/g, "$1"),
  );
  const label = html`<svg role="img" aria-label="${title}" `.markup;
  return `${printable(label + tidied.slice("<svg ".length))}\n`;
}

export async function drawChart(chart: StepChart): Promise<DrawnChart> {
  // Vega logs a fault and draws on; here it must not pass for a chart.
  const faults: unknown[] = [];
  const logger = vega.logger(vega.Error, undefined, (_method, _level, [fault]) => faults.push(fault));
  const view = new vega.View(vega.parse(compile(specOf(chart), { logger }).spec), {
    renderer: "none",
    logger,
  });
  try {
    const svg = await view.toSVG();
    if (faults.length > 0) throw faults[0];
    if (/<\w+ [^>]*\b(d|transform)="[^">]*(NaN|Infinity)/.test(svg)) throw new Error("a mark has no place");
    return { name: chart.name, step: chart.step, svg: tidy(svg, chart) };
  } finally {
    view.finalize();
  }
}
