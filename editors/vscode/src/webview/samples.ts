import type { Card, Samples } from "../preview/protocol";
import { button, element, type Child } from "./dom";
import { failure, outputText, seedButton } from "./parts";

export function samplesView({ error, cards }: Samples, whiteSpace: boolean): Child[] {
  return [
    error && cards.length > 0 && element("p", "note", "The last good output:"),
    element("ol", "cards", ...cards.map((each, index) => card(each, index, whiteSpace))),
  ];
}

function card({ seed, output, error, stale }: Card, index: number, whiteSpace: boolean): HTMLElement {
  const copy = output && button("link copy", "Copy", `Copy the output of seed ${seed}`, { type: "copy", index });
  return element(
    "li",
    stale ? "card stale" : "card",
    element("div", "caption", seedButton(seed), copy),
    error && failure(error),
    output && outputText(output, whiteSpace),
  );
}
