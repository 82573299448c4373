import type { Excerpt, Failure } from "../preview/protocol";
import { button, element, type Child } from "./dom";

const HEADINGS: Partial<Record<string, string>> = {
  compile: "Does not compile",
  runtime: "Runtime error",
  timeout: "Took too long",
  memory: "Used too much memory",
  "output-limit": "Printed too much",
  unsupported: "Cannot be run",
  crash: "The engine crashed",
};

const BLANKS: Partial<Record<string, string>> = { " ": "space", "\t": "tab", "\n": "line-feed", "\r": "return" };

export function outputText({ text, omitted }: Excerpt, whiteSpace: boolean): HTMLElement {
  const node = element("div", "output", ...(whiteSpace ? markBlanks(text) : [text]));
  node.dir = "auto";
  if (omitted > 0) node.append(element("span", "note", ` … ${count(omitted, "more character")}`));
  else if (text === "") node.append(element("span", "note", "prints nothing"));
  else if (!whiteSpace && text.trim() === "") node.prepend(element("span", "note", "prints only white space"));
  return node;
}

/** The marks are drawn by the style sheet, so that selected text is still the real output. */
function markBlanks(text: string): Child[] {
  return text.split(/(\s)/).map((piece, index) => (index % 2 === 0 ? piece : element("span", `blank ${BLANKS[piece] ?? "other"}`, piece)));
}

export function failure(error: Failure, ...details: Child[]): HTMLElement {
  const heading = element("div", "heading", element("strong", "", HEADINGS[error.kind] ?? "No preview"), placeLink(error));
  return element("div", "failure", heading, element("div", "message", error.message), ...details);
}

function placeLink(error: Failure): Child {
  if (error.path === undefined) return undefined;
  const place = [error.path.split(/[/\\]/).at(-1), error.line, error.column].filter((part) => part !== undefined).join(":");
  return button("link", place, "Go to the error", { type: "reveal", error });
}

export function seedButton(seed: string): HTMLElement {
  return button("seed", seed, `Show the samples from seed ${seed} on`, { type: "set", options: { view: "samples", seed } });
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}
