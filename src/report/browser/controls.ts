// Controls that know nothing of a study: a field for a value, a list to move through, and a box that scrolls.
import { type Html, html } from "../html.js";
import { valueOnLogSlider } from "../what-if/travel.js";

export interface FieldOptions {
  /** Unique in the page. */
  name: string;
  label: string;
  /** What a screen reader calls it, if not its name. */
  spokenName?: string;
  unit?: string;
  /** With these, the value is chosen and not typed. */
  choices?: string[];
  /** Offered while one types. */
  suggestions?: string[];
  /** For a long text, which wraps but is still one line. */
  wraps?: boolean;
  hasSlider?: boolean;
  placeholder?: string;
  onInput(text: string): void;
  /** The reader has left the field, which may now be rewritten. */
  onLeave(): void;
  /** Without it, the field has no Undo button of its own. */
  onUndo?(): void;
}

export interface FieldContent {
  text: string;
  isChanged?: boolean;
  /** Where the unit beside the field follows its text. */
  unit?: string;
  /** The text has changed elsewhere, and replaces even what is being typed. */
  isForced?: boolean;
  mistake?: string;
  warning?: string;
}

/** A value with its unit, its mistake, and a mark and an Undo button once it is changed. */
export class ValueField {
  readonly element: HTMLElement = document.createElement("div");
  readonly slider: HTMLInputElement | null;
  private readonly entry: HTMLInputElement | HTMLSelectElement;
  private readonly message: HTMLElement;
  private isBeingTyped = false;

  constructor(options: FieldOptions) {
    const { name, label, unit, choices, suggestions = [], wraps, hasSlider, placeholder, ...on } = options;
    const { spokenName = unit ? `${name} in ${unit}` : name } = options;
    const optionsOf = (words: string[]): Html[] =>
      words.map((word) => html`<option value="${word}">${word || placeholder}</option>`);
    const id = `field-${name}`;
    // Without autocomplete="off", Back would refill the field, and nothing would be computed from it.
    const shared = html`id="${id}" name="${name}" aria-label="${spokenName}" aria-describedby="${id}-message" autocomplete="off"`;
    const typed = html`${shared} placeholder="${placeholder}" spellcheck="false" autocapitalize="off"`;
    const box = wraps
      ? html`<textarea ${typed} rows="1"></textarea>`
      : html`<input type="text" ${typed} ${suggestions.length > 0 && html`list="${id}-list"`}>`;
    const entry = choices
      ? html`<select ${shared}>${optionsOf(choices)}</select>`
      : html`${box}<span class="unit">${unit}</span>
${suggestions.length > 0 && html`<datalist id="${id}-list">${optionsOf(suggestions)}</datalist>`}`;
    this.element.className = "field";
    this.element.innerHTML = html`<div class="control"><label for="${id}">${label}</label>
${hasSlider && html`<input type="range" aria-label="${name}" autocomplete="off">`}${entry}</div>
${on.onUndo && html`<button type="button" aria-label="Undo the change of ${name}">Undo</button>`}<p id="${id}-message" aria-live="polite"></p>`.markup;
    this.slider = this.element.querySelector("[type=range]");
    this.entry = this.element.querySelector("[name]") as HTMLInputElement;
    this.message = this.element.querySelector("p") as HTMLElement;
    this.element.addEventListener("input", ({ target }) => {
      this.isBeingTyped = target === this.entry && !choices;
      const { value, dataset } = target as HTMLInputElement;
      // A slider on a log scale holds a share of its travel, and names its ends.
      on.onInput(dataset.ends ? valueOnLogSlider(Number(value), JSON.parse(dataset.ends)) : value);
    });
    if (wraps)
      this.element.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
    this.entry.addEventListener("blur", () => {
      if (!this.isBeingTyped) return;
      this.isBeingTyped = false;
      on.onLeave();
    });
    this.element.querySelector("button")?.addEventListener("click", () => {
      this.isBeingTyped = false;
      this.entry.focus();
      on.onUndo?.();
    });
    // A browser scrolls only to a field that is outside the window, and not to one under a pinned box.
    this.element.addEventListener("focusin", ({ target }) => {
      if ((target as Element).matches(":focus-visible")) this.element.scrollIntoView({ block: "nearest" });
    });
  }

  show({ text, unit, isChanged = false, isForced, mistake, warning }: FieldContent): void {
    if (isForced || !this.isBeingTyped) this.entry.value = text;
    if (unit !== undefined) this.element.querySelector(".unit")?.replaceChildren(unit);
    this.element.classList.toggle("changed", isChanged);
    this.entry.setAttribute("aria-invalid", String(mistake !== undefined));
    this.message.className = mistake === undefined ? "note" : "mistake";
    this.message.textContent = mistake ?? warning ?? "";
    if (mistake !== undefined && this.isBeingTyped) this.element.scrollIntoView({ block: "nearest" });
  }
}

export type ListItem = HTMLElement | SVGElement;

const MOVES: Record<string, number> = {
  ArrowLeft: -1,
  ArrowUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};

export interface ListOptions {
  /** In the order that the arrow keys follow. It is asked anew at each key, since a table can be sorted. */
  items(): ListItem[];
  /** Where Tab enters the list, until another item has had the focus. */
  first: ListItem;
  /** Leaves the left and right keys to scroll sideways. */
  isVertical?: boolean;
  onChoose(item: ListItem): void;
}

/** A list is one Tab stop. The arrow keys move within it, and Enter, Space or a click chooses. */
export function enableList(container: ListItem, { items, first, isVertical, onChoose }: ListOptions): void {
  let current = first;
  current.tabIndex = 0;
  const moveTo = (item: ListItem): void => {
    const previous = current;
    current = item;
    item.tabIndex = 0;
    item.focus({ preventScroll: true });
    if (previous !== item) previous.removeAttribute("tabindex");
  };
  container.addEventListener("click", ({ target }) => {
    const item = items().find((each) => each.contains(target as Node));
    if (!item) return;
    moveTo(item);
    onChoose(item);
  });
  container.addEventListener("keydown", (event) => {
    const { key, altKey, ctrlKey, metaKey } = event as KeyboardEvent;
    const isSideways = key === "ArrowLeft" || key === "ArrowRight";
    if (altKey || ctrlKey || metaKey || (isVertical && isSideways)) return;
    if (key === "Enter" || key === " ") onChoose(current);
    else if (key in MOVES) {
      const all = items();
      moveTo(all[Math.max(0, Math.min(all.length - 1, all.indexOf(current) + MOVES[key]))]);
      current.scrollIntoView({ block: "nearest" });
    } else return;
    event.preventDefault();
  });
}

/** Says so above a box, for as long as it is too narrow for what it holds. */
export function signalSidewaysScroll(box: HTMLElement): void {
  const hint = document.createElement("p");
  hint.className = "note sideways";
  hint.textContent = "Scroll sideways for more columns →";
  box.before(hint);
  const update = (): void => {
    hint.hidden = box.scrollWidth <= box.clientWidth + 1;
    if (hint.hidden || box.querySelector("[tabindex]")) box.removeAttribute("tabindex");
    else box.tabIndex = 0;
  };
  update();
  new ResizeObserver(() => requestAnimationFrame(update)).observe(box);
}
