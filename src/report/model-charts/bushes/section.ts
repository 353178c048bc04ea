// A cut across rod and bush, in pixels. Angles run clockwise from the top, and the load points down.
import { type Chart, COLOURS, layer, type Spec } from "../../../findings/charting/chart.js";
import { formatCell } from "../../../findings/show/format.js";
import { halfAngleAt } from "../../../models/laws/contact-arc.js";
import type { Bush } from "./governing.js";

const HEIGHT = 250;
const CENTRE_Y = 120;
const BORE = 66;
const WALL = 22;
const HOUSING = 8;
/** The clearance and the worn rod's depth together. */
const LARGEST_OFFSET = 16;

interface State {
  heading: string;
  caption: string;
  /** How far the rod has sunk into the bush, in metres. */
  depth: number;
  halfAngle: number;
}

export function shape(mark: Spec): Spec {
  return layer([{}], mark, {});
}

/** `across` is the panel's centre, as a share of the width. */
function panel(state: State, across: number, clearance: number, pixelsPerMetre: number): Spec[] {
  const x = { expr: `width * ${across}` };
  const rod = BORE - clearance * pixelsPerMetre;
  const rodY = CENTRE_Y + (clearance + state.depth) * pixelsPerMetre;
  const disc = (y: number, radius: number, fill: string): Spec =>
    shape({
      type: "arc",
      x,
      y,
      radius,
      theta: 0,
      theta2: 2 * Math.PI,
      fill,
      stroke: COLOURS.ink,
      strokeWidth: 0.6,
    });
  const label = (y: number, text: string, more: Spec = {}): Spec =>
    shape({ type: "text", x, y, text, ...more });
  const contact = { theta: Math.PI - state.halfAngle, theta2: Math.PI + state.halfAngle };
  return [
    disc(CENTRE_Y, BORE + WALL + HOUSING, COLOURS.grey),
    disc(CENTRE_Y, BORE + WALL, COLOURS.sky),
    disc(CENTRE_Y, BORE, "#fff"),
    disc(rodY, rod, COLOURS.wash),
    shape({ type: "arc", x, y: rodY, radius: rod + 2.5, radius2: rod - 2.5, ...contact, fill: COLOURS.red }),
    label(CENTRE_Y - BORE - WALL / 2, "bush"),
    label(rodY - 10, "rod"),
    label(rodY + 10, "↓ load"),
    label(13, state.heading, { fontWeight: "bold" }),
    label(HEIGHT - 18, state.caption),
  ];
}

export const millimetres = (length: number): string => formatCell(length * 1e3, "mm", 3);
const wholeArc = (halfAngle: number): string => `contact over ${Math.round((halfAngle * 360) / Math.PI)}°`;

export function sectionChart({ inputs, output }: Bush): Chart[] {
  const [clearance, deflection, contactPressure] = ["restClearance", "deflection", "contactPressure"].map(
    (name) => output(name),
  );
  const wear =
    inputs.distance !== undefined && Number.isFinite(output("wear")) ? output("wear") : inputs.allowedWear;
  const whenNew = halfAngleAt(deflection / clearance);
  const whenWorn = halfAngleAt((deflection + wear) / clearance);
  const states: State[] = [
    {
      heading: "New",
      caption: `${wholeArc(whenNew)}, peak ${formatCell(contactPressure / 1e6, "MPa", 3)}`,
      depth: deflection,
      halfAngle: whenNew,
    },
    {
      heading: `Worn by ${millimetres(wear)}`,
      caption: wholeArc(whenWorn),
      depth: deflection + wear,
      halfAngle: whenWorn,
    },
  ];
  const pixelsPerMetre = LARGEST_OFFSET / (clearance + deflection + wear);
  return [
    {
      name: "bush-section",
      title: "Section through rod and bush",
      notes: [
        `Rod ${millimetres(inputs.diameter)}, wall ${millimetres(inputs.wallThickness)}, clearance at rest ${millimetres(clearance)} on the radius.`,
        `The heavy arc is the contact${inputs.tilt === 0 ? "" : " at the loaded edge"}. Only its angle is to scale.`,
      ],
      layers: states.flatMap((state, index) => panel(state, 0.25 + index / 2, clearance, pixelsPerMetre)),
      height: HEIGHT,
    },
  ];
}
