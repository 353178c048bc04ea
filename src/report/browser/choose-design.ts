import { columnOf, singleRow } from "../../engine/rows.js";
import { valueEntries } from "../../findings/design/entries.js";
import { formatQuantity } from "../../findings/show/format.js";
import { html } from "../html.js";
import type { PageData } from "../page-data.js";
import { entriesView, resultsView } from "../passage-view.js";
import { pinOfRow } from "../pins.js";
import { enableList, type ListItem } from "./controls.js";
import { pinOnClick } from "./pinning.js";
import type { WhatIf } from "./what-if.js";

function highlight(id?: string): void {
  for (const element of document.querySelectorAll(".chosen")) element.classList.remove("chosen");
  for (const element of document.querySelectorAll(`[data-design="${id}"]`)) element.classList.add("chosen");
}

function designsIn(container: Element): ListItem[] {
  return [...container.querySelectorAll<ListItem>("[data-design]")];
}

/** A design that is drawn twice in one place, as the knee is over the front, counts once. */
function leftToRight(marks: ListItem[], { designs }: PageData): ListItem[] {
  const placed = marks.map((mark) => {
    const { x, y, width, height } = mark.getBoundingClientRect();
    return { mark, x: Math.round(x + width / 2), y: y + height / 2 };
  });
  const distinct = new Map(
    placed.map((each) => [
      `${each.x} ${Math.round(each.y)} ${designs[Number(each.mark.dataset.design)].values}`,
      each,
    ]),
  );
  return [...distinct.values()].sort((a, b) => a.x - b.x || a.y - b.y).map(({ mark }) => mark);
}

/** Gives a chart's mark the name that a screen reader says. */
function nameMark(mark: ListItem, { problem, designs, layouts }: PageData): void {
  const { values, layout } = designs[Number(mark.dataset.design)];
  const { slots, inputs } = layouts[layout];
  const parts = inputs.map(
    (slot) =>
      `${problem.quantities[slot].name} ${formatQuantity(problem, slot, values[slots.indexOf(slot)])}`,
  );
  mark.setAttribute("role", "button");
  mark.setAttribute("aria-label", parts.join(", "));
}

/** Choosing a point of a chart or a row of a table shows that design in full, just below, where it hides nothing. */
export function enableChoosing(data: PageData, whatIf?: WhatIf): void {
  const { problem, designs, layouts } = data;
  const panel = document.getElementById("chosen-design") as HTMLElement;
  let chosen: ListItem | undefined;
  const close = (): void => {
    if (panel.contains(document.activeElement)) chosen?.focus();
    panel.hidden = true;
    highlight();
  };
  const onChoose = (item: ListItem): void => {
    chosen = item;
    const design = designs[Number(item.dataset.design)];
    const layout = layouts[design.layout];
    const row = singleRow(layout.slots, design.values, design.invalid, design.cautions);
    const outputs = problem.outputs.filter((slot) => !layout.inputs.includes(slot));
    panel.innerHTML = html`<header><h2>Chosen design</h2>
${whatIf && html`<button name="try">Try in what-if</button>`}<button name="pin">Pin</button><button name="close">Close</button></header>
${entriesView(valueEntries(problem, row, layout.inputs))}${resultsView(problem, row, outputs)}`.markup;
    pinOnClick(panel.querySelector("[name=pin]"), () => pinOfRow("Design", problem, row, layout.inputs));
    panel.querySelector("[name=close]")?.addEventListener("click", close);
    panel.querySelector("[name=try]")?.addEventListener("click", () => {
      whatIf?.startAt(new Map(layout.inputs.map((slot) => [slot, columnOf(row, slot)[0]])));
      close();
      const section = document.getElementById("what-if");
      section?.querySelector<HTMLElement>("h2")?.focus({ preventScroll: true });
      section?.scrollIntoView();
    });
    item.closest("figure, .scrolls")?.after(panel);
    panel.hidden = false;
    highlight(item.dataset.design);
    // Where the window is too low for both, what was chosen stays in sight.
    panel.scrollIntoView({ block: "nearest" });
    (item.closest("figure") ?? item).scrollIntoView({ block: "nearest" });
  };
  for (const body of document.querySelectorAll<HTMLElement>("table.designs tbody")) {
    const first = body.querySelector<ListItem>(".best[data-design]") ?? designsIn(body).at(0);
    if (first) enableList(body, { items: () => designsIn(body), first, isVertical: true, onChoose });
  }
  for (const figure of document.querySelectorAll<HTMLElement>("figure")) {
    // The best design is drawn last.
    const first = designsIn(figure).at(-1);
    if (!first) continue;
    figure.querySelector("svg")?.setAttribute("role", "group");
    figure.addEventListener("focusin", ({ target }) => nameMark(target as ListItem, data));
    enableList(figure, { items: () => leftToRight(designsIn(figure), data), first, onChoose });
  }
  document.addEventListener("keydown", ({ key }) => key === "Escape" && close());
}
