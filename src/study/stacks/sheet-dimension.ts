// The size, direction and tolerance in one row of a stack's sheet.
import { snapToDecimal } from "../../numeric/decimal.js";
import { quoted } from "../mistakes.js";
import type { Sheet } from "./sheet.js";
import { signAsNumber } from "./sheet-columns.js";

/** In SI. `nominal` has no sign. */
export interface Dimension {
  nominal?: number;
  /** Undefined where the column of directions leaves it open. */
  direction?: number;
  upper?: number;
  lower?: number;
  /** Whether a `lower` above 0 is sure to be meant so. */
  isLowerSigned?: boolean;
  tolerance?: number;
  class?: string;
}

const PLUS_MINUS = /^(?:±|\+\/?[-−–])\s*/;
/** Such as "+0.1/-0.05" or "0 / -0.1". */
const BOTH_DEVIATIONS = /^([+−–-]?[\d.,]+)\s*[/ ]\s*([+−–-]?[\d.,]+)$/;
const CLASS = /^(?:[a-z]{1,2}\d{1,2}|(?:din )?iso.*)$/i;

function directionOf(sheet: Sheet, row: number, size: number): number | undefined {
  const [sign, factor = 1, count = 1] = (["direction", "factor", "quantity"] as const).map((name) =>
    sheet.number(name, row, signAsNumber(sheet.text(name, row))),
  );
  if (count !== 1)
    sheet.refuse("quantity", row, "each part scatters by itself", "Give each a row of its own.");
  if (sign === undefined && sheet.columns.direction) return undefined;
  // A sheet that shows a sign twice does not mean the two to cancel.
  const isNegative = size < 0 || factor < 0;
  if (isNegative && sign !== undefined && sign > 0)
    sheet.refuse(
      "direction",
      row,
      "it is +, and the row's size or factor is negative",
      "Correct one of the two.",
    );
  const product = (sign ?? 1) * factor;
  return isNegative ? -Math.abs(product) : product;
}

function deviationsOf(sheet: Sheet, row: number): Pick<Dimension, "upper" | "lower" | "isLowerSigned"> {
  const both = BOTH_DEVIATIONS.exec(sheet.text("tolerance", row));
  const [upper, lower] = both ? both.slice(1) : [sheet.text("upper", row), sheet.text("lower", row)];
  if ((upper === "") !== (lower === ""))
    sheet.refuse(
      upper === "" ? "upper" : "lower",
      row,
      "the cell is empty, and the other deviation is given",
      "If it is 0, write 0.",
    );
  return {
    upper: sheet.length(both ? "tolerance" : "upper", row, upper),
    lower: sheet.length(both ? "tolerance" : "lower", row, lower),
    isLowerSigned: lower.startsWith("+"),
  };
}

/** The tolerance's column may also hold both deviations, or a class. */
function toleranceOf(sheet: Sheet, row: number): Pick<Dimension, "tolerance" | "class"> {
  const text = sheet.text("tolerance", row);
  const own = { class: sheet.text("class", row) || (CLASS.test(text) ? text : undefined) };
  if (CLASS.test(text) || BOTH_DEVIATIONS.test(text)) return own;
  // A frame's value counts as ±t/2, so one that is halved already would be halved again.
  if (PLUS_MINUS.test(text) && /position|run/i.test(sheet.text("kind", row)))
    sheet.refuse(
      "tolerance",
      row,
      `${quoted(text)} may be the zone or half of it`,
      "Write the value in the drawing's frame, without ±.",
    );
  const plain = text.replace(PLUS_MINUS, "");
  if (/^[+−–-]/.test(plain))
    sheet.refuse(
      "tolerance",
      row,
      `${quoted(text)} may lie to one side or to both`,
      "Write ±0.1, or +0.1/0.",
    );
  return { ...own, tolerance: sheet.length("tolerance", row, plain) };
}

export function dimensionIn(sheet: Sheet, row: number): Dimension {
  const limits = [sheet.length("min", row), sheet.length("max", row)].flatMap((limit) => limit ?? []);
  const middle = limits.length === 2 ? snapToDecimal((limits[0] + limits[1]) / 2) : undefined;
  const size = sheet.length("nominal", row) ?? middle;
  const nominal = size === undefined ? undefined : Math.abs(size);
  const stated = {
    nominal,
    direction: directionOf(sheet, row, size ?? 0),
    ...deviationsOf(sheet, row),
    ...toleranceOf(sheet, row),
  };

  const source = stated.upper !== undefined && sheet.columns.upper ? "upper" : "tolerance";
  const reach = Math.max(
    ...[stated.upper, stated.lower, stated.tolerance].map((each) => Math.abs(each ?? 0)),
  );
  if (nominal && reach > nominal / 2 && !sheet.hasUnit(source, row))
    sheet.refuse(
      source,
      row,
      "this is over half of the nominal size",
      "If it is in another unit, put that in the header. Head limit sizes Min and Max.",
    );
  // Limits that a sheet computes are equal where a row has no tolerance of its own.
  if (!nominal || middle === undefined || limits[0] === limits[1] || stated.upper !== undefined)
    return stated;
  const [lower, upper] = limits
    .map((limit) => snapToDecimal(Math.abs(limit) - nominal, nominal))
    .sort((a, b) => a - b);
  if (Math.abs(upper + lower) > nominal)
    sheet.refuse("max", row, "the limits lie far from the nominal size", "Head deviations Upper and Lower.");
  return { ...stated, upper, lower, isLowerSigned: true };
}
