// Pinned designs side by side, for the report and the app.

import { formatCell } from "../../findings/show/format.js";
import { roundToDigits } from "../../numeric/decimal.js";
import { fromSi, toSi } from "../../numeric/unit-scale.js";
import { sameDimension } from "../../study/units/dimension.js";
import { parseUnit } from "../../study/units/unit.js";
import { formatNumber } from "../../wording/format.js";
import { breakable, type Content, type Html, headedRow, html, table } from "../html.js";
import { PIN_GROUPS, type Pin, type PinnedValue } from "../pins.js";
import { signalSidewaysScroll } from "./controls.js";

/** One name's value in each pin. */
type Row = (PinnedValue | undefined)[];

const LOOKS: Record<string, string> = {
  violated: "violated",
  binding: "binding",
  "not confirmed": "binding",
};

/** Runs may show one quantity in different units. One with an offset is left, since the value may be a difference. */
function inUnitOf(value: PinnedValue, first: PinnedValue): PinnedValue {
  if (value.unit === first.unit || typeof value.cell !== "number") return value;
  const [from, to] = [value, first].map(({ unit }) => parseUnit(unit));
  if (!sameDimension(from.dimension, to.dimension) || toSi(0, from) !== toSi(0, to)) return value;
  return { ...value, cell: fromSi(toSi(value.cell, from), to), unit: first.unit };
}

/** A difference in the twelfth digit is rounding. */
function isAlike(a: PinnedValue, b: PinnedValue): boolean {
  if (a.unit !== b.unit) return false;
  if (typeof a.cell !== "number" || typeof b.cell !== "number") return a.cell === b.cell;
  return roundToDigits(a.cell, 12) === roundToDigits(b.cell, 12);
}

function differenceText(value: PinnedValue, first: PinnedValue): string {
  const { cell, unit, group } = value;
  if (unit !== first.unit) return "in another unit";
  if (typeof cell !== "number" || typeof first.cell !== "number") return "";
  const change = cell - first.cell;
  if (!Number.isFinite(change)) return "differs";
  const signed = (number: number): string => `${number > 0 ? "+" : "−"}${formatNumber(Math.abs(number), 3)}`;
  // A share of a margin, of a percentage or of a temperature on a scale with an offset means nothing.
  const hasShare = first.cell > 0 && group !== "Margins" && !/%|deg[CF]|°[CF]/.test(unit);
  return `${signed(change)} ${unit}${hasShare ? ` (${signed((100 * change) / first.cell)}\u00a0%)` : ""}`;
}

function cellView(own: PinnedValue | undefined, first: PinnedValue | undefined): Html {
  if (!own) return html`<td>–</td>`;
  const value = first ? inUnitOf(own, first) : own;
  const { cell, unit, label } = value;
  const differs = first !== undefined && !isAlike(value, first);
  return html`<td class="${differs && "differs"}">${label && html`<span class="verdict ${LOOKS[label]}">${label}</span> `}${formatCell(cell, unit, label ? 3 : 5)}
${differs && html`<small>${differenceText(value, first)}</small>`}</td>`;
}

function groupView(group: PinnedValue["group"], pins: Pin[]): Content {
  const isFixed = group === "Fixed values that differ";
  // What is fixed in one run may be chosen in another, and is then shown with the design.
  const byName = pins.map(({ values }) => new Map(values.toReversed().map((value) => [value.name, value])));
  const all = pins.flatMap(({ values }) => values);
  const elsewhere = new Set(all.filter((value) => value.group !== group).map(({ name }) => name));
  const rows = [...new Set(all.filter((value) => value.group === group).map(({ name }) => name))]
    .map((name): [string, Row] => [name, byName.map((values) => values.get(name))])
    .filter(([name, row]) => {
      const given = row.filter((value) => value !== undefined);
      return (
        !isFixed ||
        (!elsewhere.has(name) && given.some((value) => !isAlike(inUnitOf(value, given[0]), given[0])))
      );
    });
  if (rows.length === 0) return undefined;
  return html`<tr><th scope="rowgroup" colspan="${pins.length + 1}"><span>${group}</span></th></tr>
${rows.map(([name, row]) =>
  headedRow(
    breakable(name),
    row.map((value) => cellView(value, row[0])),
  ),
)}`;
}

function headerView({ title, study, note }: Pin, index: number, pins: Pin[]): Html {
  const isMixed = pins.some((pin) => pin.study !== study);
  return html`${title}${isMixed && html`<small>${study}</small>`}<small>${note}</small>
${index > 0 && html`<button data-first="${index}" aria-label="Put first: ${title}">Put first</button>`}
<button data-unpin="${index}" aria-label="Unpin ${title}">Unpin</button>`;
}

/** The same design is pinned once. */
export function withPin(pins: Pin[], pin: Pin): Pin[] {
  const content = ({ note, values }: Pin): string => JSON.stringify([note, values]);
  return pins.some((each) => content(each) === content(pin)) ? pins : [...pins, pin];
}

/** Fills `place`. `onChange` is given the pins after the reader has removed or moved one. */
export function showComparison(place: HTMLElement, pins: Pin[], onChange: (pins: Pin[]) => void): void {
  if (pins.length === 0) {
    place.innerHTML =
      html`<p class="note">Nothing is pinned yet. Pin the answer, a design that you choose in a chart or a
table, or one from what-if.</p>`.markup;
    return;
  }
  const note =
    pins.length > 1 ? "Differences are from the first design." : "Pin another design to compare it.";
  const groups = PIN_GROUPS.map((group) => groupView(group, pins));
  const comparison = table("comparison", ["", ...pins.map(headerView)], ...groups);
  place.innerHTML = html`<p class="note">${note}</p>${comparison}`.markup;
  signalSidewaysScroll(place.querySelector(".scrolls") as HTMLElement);
  for (const button of place.querySelectorAll("button")) {
    button.addEventListener("click", () => {
      const { first, unpin } = button.dataset;
      const others = pins.toSpliced(Number(first ?? unpin), 1);
      // The button is about to go, and the focus would be lost with it.
      place.tabIndex = -1;
      place.focus({ preventScroll: true });
      onChange(first === undefined ? others : [pins[Number(first)], ...others]);
    });
  }
}
