import { fromSi } from "../../numeric/unit-scale.js";
import { boundsOf, isLogDomain, positionOf } from "../../problem/domain.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { slotsOfKind } from "../../problem/queries.js";
import { tableOutputsOf } from "../../problem/table-model/outputs.js";
import { rowsAtQuantiles } from "../calculator.js";
import { html } from "../html.js";
import type { WhatIfSetup } from "../page-data.js";
import { pinOfRow } from "../pins.js";
import type { AssessedTrial } from "../what-if/assess-trial.js";
import { assessTrial } from "../what-if/assess-trial.js";
import type { Field } from "../what-if/fields.js";
import { sampleParts } from "../what-if/sample-parts.js";
import { LOG_TRAVEL, travelOf } from "../what-if/travel.js";
import { type FieldState, Trial, type TrialState } from "../what-if/trial.js";
import { ValueField } from "./controls.js";
import { pinOnClick } from "./pinning.js";
import { designView, mistakesView, outcomeView, partsView } from "./trial-view.js";

const GROUPS: [Field["group"], string][] = [
  ["variables", "Variables"],
  ["table", "Columns of the table"],
  ["parameters", "Parameters"],
  ["with", "Given to a model"],
  ["uncertain", "Uncertain inputs"],
  ["default", "Defaults and material properties"],
];
const SCATTER_LEVELS = [0.0001, 0.9999];
/** Sampling waits this long for a further change, and then lets the page answer this often. */
const PAUSE_MS = 40;

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** The panel in which changing an input computes the design again. */
export class WhatIf {
  private readonly trial: Trial;
  private readonly controls = new Map<string, ValueField>();
  private readonly results: HTMLElement;
  private pending = Promise.resolve();
  /** Counts the changes, so that work on an earlier one can tell that it is stale. */
  private turn = 0;
  private assessing = new AbortController();

  constructor(
    private readonly panel: HTMLElement,
    private readonly study: Problem,
    private readonly setup: WhatIfSetup,
  ) {
    this.trial = new Trial(study, setup);
    const groups = GROUPS.map(
      ([group, title]) =>
        html`<details data-group="${group}" ${group !== "default" && "open"} hidden><summary>${title}</summary></details>`,
    );
    panel.innerHTML = html`<div class="card">${groups}<button name="reset">Undo all</button></div>
<div class="card results" role="region" aria-label="Results" aria-live="polite" tabindex="0"></div>`.markup;
    this.results = panel.querySelector(".results") as HTMLElement;
    panel.querySelector("[name=reset]")?.addEventListener("click", () => this.startAt(new Map()));
    this.startAt(new Map());
  }

  startAt(design: Map<Slot, number>): void {
    this.update(() => this.trial.startAt(design));
  }

  /** One change waits for the other. Only the last of several is computed. */
  private update(change: () => void | Promise<void>): void {
    const turn = ++this.turn;
    this.assessing.abort();
    this.assessing = new AbortController();
    this.enqueue(async () => {
      await change();
      if (turn !== this.turn) return;
      const state = await this.trial.state();
      this.showResults(state, turn);
      await this.showFields(state);
    });
  }

  private enqueue(work: () => Promise<void>): void {
    this.pending = this.pending.then(work).catch((error: unknown) => this.showFailure(error));
  }

  private showFailure(error: unknown): void {
    this.results.innerHTML = html`<p class="alert">This cannot be computed: ${String(error)}</p>`.markup;
  }

  private showResults(state: TrialState, turn: number): void {
    const { problem, row } = state;
    const isScattered = slotsOfKind(problem, "uncertain").length > 0;
    this.results.innerHTML = (row ? designView(problem, row, isScattered) : mistakesView(state)).markup;
    if (!row) return;
    this.results.insertAdjacentHTML("beforeend", '<button name="pin">Pin this design</button>');
    const inputs = [...this.setup.start.keys(), ...slotsOfKind(problem, "uncertain")];
    let checks: AssessedTrial["checks"] | undefined;
    pinOnClick(this.results.lastElementChild, () => pinOfRow("What-if", problem, row, inputs, checks));
    const follow = async (): Promise<void> => {
      const { signal } = this.assessing;
      await pause(PAUSE_MS);
      const assessed = signal.aborted ? undefined : await assessTrial(problem, row, signal);
      if (!assessed || turn !== this.turn) return;
      checks = assessed.checks;
      (this.results.querySelector(".outcome") as HTMLElement).innerHTML = outcomeView(
        problem,
        row,
        assessed,
      ).markup;
      if (isScattered) await this.showParts(problem, turn, assessed.held);
    };
    if (isScattered || tableOutputsOf(problem).length > 0)
      follow().catch((error: unknown) => this.showFailure(error));
  }

  private async showParts(problem: Problem, turn: number, statistics: Map<Slot, number>): Promise<void> {
    const place = this.results.querySelector(".parts") as HTMLElement;
    let lastPause = performance.now();
    const goesOn = async (): Promise<boolean> => {
      if (performance.now() - lastPause > PAUSE_MS) {
        await pause(0);
        lastPause = performance.now();
      }
      return turn === this.turn;
    };
    const parts = turn === this.turn && (await sampleParts(problem, this.setup, goesOn, statistics));
    if (!parts || turn !== this.turn) return;
    place.innerHTML = partsView(problem, parts).markup;
    place.removeAttribute("aria-busy");
    // The next sampling keeps this room, so that the results below do not jump.
    this.results.style.setProperty("--parts-height", `${place.lastElementChild?.clientHeight}px`);
  }

  /** A field that stays is left in place, so that it keeps the focus. */
  private async showFields({ problem, fields }: TrialState): Promise<void> {
    const keyOf = ({ name, blank }: Field): string => `${name} ${blank}`;
    const keys = new Set(fields.map(({ field }) => keyOf(field)));
    for (const [key, { element }] of this.controls) {
      if (keys.has(key)) continue;
      element.remove();
      this.controls.delete(key);
    }
    const tails = await rowsAtQuantiles(problem, SCATTER_LEVELS);
    let previous: ValueField | undefined;
    for (const state of fields) {
      const { field } = state;
      const control = this.controls.get(keyOf(field)) ?? this.addControl(field);
      this.controls.set(keyOf(field), control);
      if (field.part && previous?.element.nextSibling !== control.element)
        previous?.element.after(control.element);
      control.show(state);
      const ends = tails.values.get(field.slot) ?? this.setup.tableValues.get(field.slot);
      if (control.slider) this.setSlider(control.slider, state, ends && [...ends]);
      previous = control;
    }
    const groups = this.panel.querySelectorAll<HTMLDetailsElement>("details:not([hidden])");
    if (groups.length === 1 && this.turn === 1) groups[0].open = true;
  }

  private addControl({ name, part, group, unit, choices, isClass, blank }: Field): ValueField {
    const control = new ValueField({
      name,
      label: part ?? name,
      unit: isClass || choices ? undefined : unit.text,
      choices: choices?.map(({ label }) => label),
      hasSlider: !part && !choices && !isClass,
      placeholder: blank === undefined ? undefined : "none",
      onInput: (text) => this.update(() => this.trial.type(name, text)),
      // Shows how a typed value was read: "2 kN" becomes 2000, beside its N.
      onLeave: () => this.enqueue(async () => this.showFields(await this.trial.state())),
      onUndo: () => this.update(() => this.trial.undo(name)),
    });
    control.element.classList.toggle("part", part !== undefined);
    const box = this.panel.querySelector(`[data-group=${group}]`) as HTMLElement;
    box.hidden = false;
    box.append(control.element);
    return control;
  }

  /** A slider's ends are set at the start, and later only where its value has left them. */
  private setSlider(slider: HTMLInputElement, { field, value }: FieldState, ends?: number[]): void {
    const definition = this.study.quantities[field.slot]?.definition;
    if (definition?.kind === "variable" && isLogDomain(definition.domain)) {
      const bounds = boundsOf(definition.domain).map((bound) => fromSi(bound, field.unit));
      Object.assign(slider, LOG_TRAVEL, { value: value > 0 ? positionOf(definition.domain, value) : 0 });
      slider.dataset.ends = JSON.stringify(bounds);
      slider.setAttribute("aria-valuetext", String(fromSi(value, field.unit)));
      return;
    }
    const shown = fromSi(value, field.unit);
    const isInside = slider.max !== "" && shown >= Number(slider.min) && shown <= Number(slider.max);
    const isHeld = slider === document.activeElement && slider.max !== "";
    if (!isInside && !isHeld) Object.assign(slider, travelOf(this.study, field.slot, value, ends));
    slider.value = String(shown);
  }
}
