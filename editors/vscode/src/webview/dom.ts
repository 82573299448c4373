import type { FromPage } from "../preview/protocol";

const host = acquireVsCodeApi();

export function send(message: FromPage): void {
  host.postMessage(message);
}

export type Child = Node | string | false | undefined;

/** Strings become text nodes, so no output is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, ...children: Child[]): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children.filter((child) => child !== undefined && child !== false));
  return node;
}

export function button(className: string, label: string, title: string, message: FromPage): HTMLButtonElement {
  const node = element("button", className, label);
  node.title = title;
  node.addEventListener("click", () => send(message));
  return node;
}

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const node = document.getElementById(id);
  if (!(node instanceof type)) throw new Error(`the page has no #${id}`);
  return node;
}
