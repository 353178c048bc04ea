import { ANSWER_TITLE, type FrameMessage, IN_APP, type Pin } from "../pins.js";
import { showComparison, withPin } from "./comparison.js";

const IS_IN_APP = document.body.classList.contains(IN_APP);

let pins: Pin[] = [];
let lastNumber = 0;

function tellApp(message: FrameMessage): void {
  window.parent.postMessage(message, "*");
}

function show(changed: Pin[]): void {
  pins = changed;
  showComparison(document.getElementById("comparison") as HTMLElement, pins, show);
}

/** A report on its own compares its pins itself. The app collects those of all its runs. */
export function enablePinning(): void {
  if (!IS_IN_APP) {
    show([]);
    return;
  }
  for (const element of document.querySelectorAll("#compare, [href='#compare']")) element.remove();
  // The app then covers the frame, and takes the drop itself.
  document.addEventListener("dragenter", ({ dataTransfer }) => {
    if (dataTransfer?.types.includes("Files")) tellApp({ isFileOver: true });
  });
  // In a frame without an address, a link within the page would lead to the app's own.
  document.addEventListener("click", (event) => {
    const link = (event.target as Element).closest("a[href^='#']");
    if (!link) return;
    event.preventDefault();
    const section = document.getElementById(link.getAttribute("href")?.slice(1) ?? "");
    section?.setAttribute("tabindex", "-1");
    section?.focus({ preventScroll: true });
    section?.scrollIntoView();
  });
}

/** Lets `button` pin a design, and say so. */
export function pinOnClick(button: Element | null, pinOf: () => Pin): void {
  button?.addEventListener("click", () => {
    if (button.textContent === "Pinned") return;
    const pin = pinOf();
    const titled = {
      ...pin,
      title: pin.title === ANSWER_TITLE ? pin.title : `${pin.title}\u00a0${++lastNumber}`,
    };
    if (IS_IN_APP) tellApp({ pin: titled });
    else show(withPin(pins, titled));
    const label = button.textContent;
    button.textContent = "Pinned";
    setTimeout(() => button.replaceChildren(label), 1500);
  });
}
