import { asDifference, fromSi } from "../../../numeric/unit-scale.js";
import { numberAxis } from "../../charting/axis.js";
import { type Chart, COLOURS, layer, type StepContext, shortened } from "../../charting/chart.js";
import { headerOf } from "../../show/columns.js";
import type { SensitivityFinding } from "../finding.js";
import { companionOf, rankedByOutput } from "./ranking.js";

interface Effect {
  x: number;
  y: number;
  text: string;
}

/** The room that a label takes, as shares of the plot. */
const LABEL = { character: 0.017, height: 0.06 };

/** A label that would run into that of a larger effect joins it. */
function uncrowded(effects: Effect[], width: number, height: number): Effect[] {
  const groups: Effect[][] = [];
  for (const effect of effects) {
    const collides = ([other]: Effect[]): boolean =>
      Math.abs(other.y - effect.y) < LABEL.height * height &&
      other.x - effect.x < (LABEL.character * (other.text.length + effect.text.length + 2) * width) / 2;
    const group = groups.find(collides);
    if (group) group.push(effect);
    else groups.push([effect]);
  }
  return groups.map(([first, ...others]) => {
    const isShort = others.length === 1 && first.text.length + others[0].text.length <= 20;
    const rest = isShort ? `, ${others[0].text}` : ` +${others.length}`;
    return others.length > 0 ? { ...first, text: first.text + rest } : first;
  });
}

/** μ* against σ. */
export function morrisCharts(context: StepContext<SensitivityFinding>): Chart[] {
  const { quantities } = context.step.problem;
  return rankedByOutput(context, "muStar").flatMap(([output, rows]) => {
    const unit = asDifference(quantities[output].unit);
    const effects = rows
      .map((row) => ({
        x: fromSi(row.value, unit),
        y: fromSi(companionOf(context, row, "sigma")?.value ?? Number.NaN, unit),
        text: shortened(quantities[row.inputs[0]].name, 20),
      }))
      .filter(({ y }) => Number.isFinite(y));
    if (effects.length === 0) return [];
    const width = effects[0].x * 1.2;
    // A floor, so that the rounding noise of a linear output is not drawn as scatter.
    const height = Math.max(width * 0.1, ...effects.map(({ y }) => y * 1.15));
    const x = numberAxis(headerOf({ name: "μ*, mean size of the effect", unit: unit.text }), [
      -0.08 * width,
      width,
    ]);
    const y = numberAxis(headerOf({ name: "σ, spread of the effect", unit: unit.text }), [0, height]);
    const at = { x: x.encoding("x"), y: y.encoding("y") };
    const diagonal = [0, Math.min(width, height)].map((end) => ({ x: end, y: end }));
    return {
      name: `morris-${quantities[output].name}`,
      title: `Morris screening of ${quantities[output].name}`,
      notes: ["To the right: it matters more. Higher: it acts nonlinearly or with others. Dashed: σ = μ*."],
      layers: [
        layer(diagonal, { type: "line", color: COLOURS.grey, strokeDash: [6, 4], strokeWidth: 1 }, at),
        layer(effects, { type: "point", filled: true, size: 70, color: COLOURS.blue, opacity: 0.9 }, at),
        layer(
          uncrowded(effects, width, height),
          { type: "text", dy: -11 },
          { ...at, text: { field: "text" } },
        ),
      ],
    };
  });
}
