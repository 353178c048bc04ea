import { columnOf } from "../../engine/rows.js";
import { rowOfDesign } from "../design-store.js";
import { resultsView, valuesView } from "../design-view.js";
import { html } from "../html.js";
import type { PageData } from "../page-data.js";
import type { WhatIf } from "./what-if.js";

function highlight(id?: number): void {
  for (const element of document.querySelectorAll(".chosen")) element.classList.remove("chosen");
  for (const element of document.querySelectorAll(`[data-design="${id}"]`)) element.classList.add("chosen");
}

/** Choosing a point of a chart or a row of a table shows that design in full. */
export function enableChoosing({ problem, designs, layouts }: PageData, whatIf?: WhatIf): void {
  const panel = document.getElementById("chosen-design") as HTMLElement;
  const close = (): void => {
    panel.hidden = true;
    highlight();
  };
  const choose = ({ target }: Event): void => {
    const chosen = target instanceof Element ? target.closest("[data-design]") : null;
    if (!chosen) return;
    const id = Number(chosen.getAttribute("data-design"));
    const layout = layouts[designs[id].layout];
    const row = rowOfDesign(designs[id], layout);
    const outputs = problem.outputs.filter((slot) => !layout.inputs.includes(slot));
    panel.innerHTML = html`<header><h2>Chosen design</h2>
${whatIf && html`<button name="try">Try in what-if</button>`}<button name="close">Close</button></header>
${valuesView(problem, row, layout.inputs)}${resultsView(problem, row, outputs)}`.markup;
    panel.querySelector("[name=close]")?.addEventListener("click", close);
    panel.querySelector("[name=try]")?.addEventListener("click", () => {
      whatIf?.startAt(new Map(layout.inputs.map((slot) => [slot, columnOf(row, slot)[0]])));
      close();
      document.getElementById("what-if")?.scrollIntoView();
    });
    panel.hidden = false;
    highlight(id);
  };
  document.addEventListener("click", choose);
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter") choose(event);
    if (event.key === "Escape") close();
  });
}
