import type { Result, ToPage } from "../preview/protocol";
import { connectControls, showControls } from "./controls";
import { byId, element, send } from "./dom";
import { frequenciesView } from "./frequencies";
import { failure } from "./parts";
import { samplesView } from "./samples";

const main = byId("result", HTMLElement);
let whiteSpace = false;

connectControls();
window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  main.ariaBusy = String(data.type === "running");
  if (data.type === "running") {
    whiteSpace = data.options.whiteSpace;
    showControls(data.options, data.subject, data.partial);
  } else {
    keepingFocus(() => show(data.result));
  }
});
send({ type: "ready" });

function show(result: Result): void {
  const error = result.error && failure(result.error);
  error?.setAttribute("role", "alert");
  const view = result.view === "samples" ? samplesView(result, whiteSpace) : frequenciesView(result, whiteSpace);
  main.replaceChildren(element("div", "", error, ...view));
}

/** A keyboard user stays at the same button when the result is drawn anew. */
function keepingFocus(redraw: () => void): void {
  const buttons = (): HTMLButtonElement[] => [...main.querySelectorAll("button")];
  const focused = document.hasFocus() ? buttons().findIndex((button) => button === document.activeElement) : -1;
  redraw();
  if (focused >= 0) (buttons()[focused] ?? buttons()[0])?.focus({ preventScroll: true });
}
