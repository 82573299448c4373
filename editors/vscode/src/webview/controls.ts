import type { Options } from "../preview/protocol";
import { byId, send } from "./dom";

const VIEWS = ["samples", "frequencies"] as const;
const seed = byId("seed", HTMLInputElement);
const count = byId("count", HTMLInputElement);
const whiteSpace = byId("white-space", HTMLInputElement);
const wholeFile = byId("whole-file", HTMLElement);

export function connectControls(): void {
  byId("reroll", HTMLElement).addEventListener("click", () => send({ type: "reroll" }));
  wholeFile.addEventListener("click", () => send({ type: "wholeFile" }));
  whiteSpace.addEventListener("change", () => set({ whiteSpace: whiteSpace.checked }));
  connectField(seed, () => ({ seed: seed.value.trim() }));
  connectField(count, () => ({ count: count.valueAsNumber }));
  connectTabs();
  document.addEventListener("keydown", ({ key, target, ctrlKey, metaKey, altKey }) => {
    if (key === "r" && !ctrlKey && !metaKey && !altKey && target !== count && target !== seed) send({ type: "reroll" });
  });
}

export function showControls(options: Options, subject: string, partial: boolean): void {
  showField(seed, options.seed);
  showField(count, String(options.count));
  whiteSpace.checked = options.whiteSpace;
  wholeFile.hidden = !partial;
  byId("subject", HTMLElement).textContent = subject;
  byId("count-label", HTMLElement).hidden = options.view !== "samples";
  byId("result", HTMLElement).setAttribute("aria-labelledby", options.view);
  for (const view of VIEWS) {
    const tab = byId(view, HTMLElement);
    tab.ariaSelected = String(view === options.view);
    tab.tabIndex = view === options.view ? 0 : -1;
  }
}

function set(options: Partial<Options>): void {
  send({ type: "set", options });
}

/** What each field has sent and not yet seen come back. Its echo must not overwrite what has been typed since. */
const sent = new Map([seed, count].map((field) => [field, new Set<string>()]));

function connectField(field: HTMLInputElement, read: () => Partial<Options>): void {
  field.addEventListener("input", () => {
    if (!field.validity.valid) return;
    sent.get(field)?.add(field.value.trim());
    set(read());
  });
  field.addEventListener("keydown", ({ key }) => key === "Enter" && field.reportValidity());
  field.addEventListener("blur", () => {
    if (!field.validity.valid) field.value = field.defaultValue;
    sent.get(field)?.clear();
  });
}

function showField(field: HTMLInputElement, value: string): void {
  if (value !== field.defaultValue && !sent.get(field)?.has(value)) field.value = value;
  field.defaultValue = value;
}

function connectTabs(): void {
  VIEWS.forEach((view, index) => {
    const tab = byId(view, HTMLElement);
    tab.addEventListener("click", () => set({ view }));
    tab.addEventListener("keydown", ({ key }) => {
      const other = VIEWS[1 - index];
      if (!other || (key !== "ArrowLeft" && key !== "ArrowRight")) return;
      byId(other, HTMLElement).focus();
      set({ view: other });
    });
  });
}
