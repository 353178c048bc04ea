import { columnOf, type Rows } from "../../engine/rows.js";
import { fromSi, toSi } from "../../numeric/unit-scale.js";
import type { Problem, Section, Slot } from "../../study/problem.js";
import { recordedSlots } from "../../study/problem-queries.js";
import { Calculator } from "../calculator.js";
import { resultsView, valuesView } from "../design-view.js";
import { type Html, html } from "../html.js";
import { type Knob, knobsOf, travelOf } from "./knobs.js";

const GROUPS: [Section, string][] = [
  ["variables", "Variables"],
  ["parameters", "Parameters"],
  ["uncertain", "Uncertain inputs, at their medians"],
  ["default", "Defaults"],
];
const SHOWN_DIGITS = 7;
const SCATTER_LEVELS = [0.0001, 0.9999];

type Control = HTMLInputElement | HTMLSelectElement;

function slotOf(control: Control): Slot {
  return Number(control.dataset.slot);
}

function knobView(problem: Problem, { slot, name, choices }: Knob): Html {
  const options = choices?.map(({ value, label }) => html`<option value="${value}">${label}</option>`);
  const controls = options
    ? html`<select id="knob-${slot}" name="${name}" data-slot="${slot}">${options}</select>`
    : html`<input type="range" aria-label="${name}" data-slot="${slot}">
<input type="number" step="any" id="knob-${slot}" name="${name}" data-slot="${slot}"><span>${problem.quantities[slot].unit.text}</span>`;
  return html`<div class="knob"><label for="knob-${slot}">${name}</label>${controls}</div>`;
}

function panelView(problem: Problem, knobs: Knob[]): Html {
  const groups = GROUPS.map(([section, title]) => {
    const members = knobs.filter((knob) => knob.section === section);
    const isOpen = section !== "default" || members.length === knobs.length;
    const views = members.map((knob) => knobView(problem, knob));
    return (
      members.length > 0 && html`<details ${isOpen && "open"}><summary>${title}</summary>${views}</details>`
    );
  });
  return html`<div class="card">${groups}<button name="reset">Reset</button></div><div class="card results" aria-live="polite"></div>`;
}

/** The panel in which moving an input computes the design again. */
export class WhatIf {
  private readonly calculator: Calculator;
  private readonly controls: Control[];
  private readonly results: HTMLElement;
  /** The computed quantities that the study does not list as outputs. */
  private readonly others: Slot[];
  /** Only what was set. Every other input follows the study, so a parameter that is defined by another moves with it. */
  private inputs = new Map<Slot, number>();
  private pending = Promise.resolve();

  constructor(
    panel: HTMLElement,
    private readonly problem: Problem,
    private readonly start: Map<Slot, number>,
  ) {
    const knobs = knobsOf(problem, [...start.keys()]);
    this.others = [...problem.quantities.keys()].filter(
      (slot) =>
        ["model", "derived"].includes(problem.quantities[slot].section) && !problem.outputs.includes(slot),
    );
    const wanted = new Set([...recordedSlots(problem), ...this.others, ...knobs.map(({ slot }) => slot)]);
    this.calculator = new Calculator(problem, [...wanted]);
    panel.innerHTML = panelView(problem, knobs).markup;
    this.controls = [...panel.querySelectorAll<Control>("[data-slot]")];
    this.results = panel.querySelector(".results") as HTMLElement;
    panel.addEventListener("input", ({ target }) => this.move(target as Control));
    panel.querySelector("[name=reset]")?.addEventListener("click", () => this.startAt(new Map()));
    this.startAt(new Map());
  }

  startAt(design: Map<Slot, number>): void {
    this.inputs = new Map([...this.start, ...design]);
    this.update();
  }

  private move(control: Control): void {
    const slot = slotOf(control);
    if (control.value === "") {
      this.results.innerHTML = html`<p class="alert">${control.name} needs a number.</p>`.markup;
      return;
    }
    const value = Number(control.value);
    const isChoice = control instanceof HTMLSelectElement;
    this.inputs.set(slot, isChoice ? value : toSi(value, this.problem.quantities[slot].unit));
    this.update(control);
  }

  /** The evaluator's columns are reused, so one calculation waits for the other. */
  private update(moved?: Control): void {
    this.pending = this.pending
      .then(async () => {
        const inputs = new Map(this.inputs);
        const row = await this.calculator.at(inputs);
        this.showResults(row);
        await this.setTravels(inputs, row, moved);
        for (const control of this.controls.filter((each) => each !== moved)) this.setControl(control, row);
      })
      .catch((error: unknown) => {
        this.results.innerHTML = html`<p class="alert">This cannot be computed: ${String(error)}</p>`.markup;
      });
  }

  private showResults(row: Rows): void {
    const { problem, others } = this;
    const outputs = problem.outputs.filter((slot) => problem.quantities[slot].section !== "variables");
    const hasOthers = others.length > 0 && row.notes.codes[0] >= 0;
    this.results.innerHTML = html`${resultsView(problem, row, outputs)}
${hasOthers && html`<h3>Other results</h3>${valuesView(problem, row, others)}`}`.markup;
  }

  /** Sets the sliders' ends at the start, and later only where a value has left them. */
  private async setTravels(inputs: Map<Slot, number>, row: Rows, moved?: Control): Promise<void> {
    const { problem } = this;
    const sliders = this.controls.filter((control): control is HTMLInputElement => control.type === "range");
    const stale = sliders.filter((slider) => {
      const shown = fromSi(columnOf(row, slotOf(slider))[0], problem.quantities[slotOf(slider)].unit);
      const follows = !inputs.has(slotOf(slider));
      return !moved || (follows && (shown < Number(slider.min) || shown > Number(slider.max)));
    });
    if (stale.length === 0) return;
    const tails = await this.calculator.atQuantiles(inputs, SCATTER_LEVELS);
    for (const slider of stale) {
      const slot = slotOf(slider);
      Object.assign(slider, travelOf(problem, slot, columnOf(row, slot)[0], tails.values.get(slot)));
    }
  }

  private setControl(control: Control, row: Rows): void {
    const slot = slotOf(control);
    const [value] = columnOf(row, slot);
    if (control instanceof HTMLSelectElement) {
      control.value = String(value);
      return;
    }
    const shown = fromSi(value, this.problem.quantities[slot].unit);
    control.value = Number.isFinite(shown) ? String(Number(shown.toPrecision(SHOWN_DIGITS))) : "";
  }
}
