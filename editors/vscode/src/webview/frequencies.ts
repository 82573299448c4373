import type { Frequencies } from "../preview/protocol";
import { element, type Child } from "./dom";
import { count, failure, outputText, seedButton } from "./parts";

const LISTED_SEEDS = 12;

export function frequenciesView(chart: Frequencies, whiteSpace: boolean): Child[] {
  if (chart.runs === 0) return [];
  const unlisted = chart.distinct - chart.bars.length;
  const unlistedRuns = chart.runs - failedRuns(chart) - chart.bars.reduce((sum, bar) => sum + bar.count, 0);
  return [
    chart.error && element("p", "note", "The last good runs:"),
    element(
      "div",
      chart.error ? "chart stale" : "chart",
      summary(chart),
      ...chart.failures.map(({ error, seeds }) => failure(error, seedList(seeds))),
      element("ol", "bars", ...chart.bars.map((each) => bar(each, chart, whiteSpace))),
      unlisted > 0 && element("p", "note", `${count(unlisted, "more output")} in ${count(unlistedRuns, "run")}`),
    ),
  ];
}

function failedRuns({ failures }: Frequencies): number {
  return failures.reduce((sum, { seeds }) => sum + seeds.length, 0);
}

function summary(chart: Frequencies): HTMLElement {
  const failed = failedRuns(chart);
  const ending = ` in ${count(chart.runs, "run")}, ${failed === 0 ? "none" : failed.toLocaleString("en")} failed`;
  return element("p", "summary", element("strong", "", count(chart.distinct, "distinct output")), ending);
}

function seedList(seeds: string[]): HTMLElement {
  const rest = seeds.slice(LISTED_SEEDS);
  const more = element("details", "", element("summary", "", `${rest.length} more`), element("div", "seeds", ...rest.map(seedButton)));
  return element("div", "seeds", `${count(seeds.length, "seed")}:`, ...seeds.slice(0, LISTED_SEEDS).map(seedButton), rest.length > 0 && more);
}

function bar({ output, count: times, seed }: Frequencies["bars"][number], chart: Frequencies, whiteSpace: boolean): HTMLElement {
  const fill = element("div", "fill");
  fill.style.width = `${(100 * times) / (chart.bars[0]?.count ?? times)}%`;
  const share = element("span", "share", `${((100 * times) / chart.runs).toFixed(1)}%`);
  share.title = count(times, "run");
  return element("li", "bar", share, outputText(output, whiteSpace), seedButton(seed), fill);
}
