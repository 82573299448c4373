import type { Card, Excerpt, Failure, Frequencies, Result, Sample, Samples, Success } from "./protocol";

const CARD_LENGTH = 20_000;
const BAR_LENGTH = 300;
const MOST_BARS = 100;

/** Turns one program's samples into what the page shows, and keeps the last good ones for when it breaks. */
export class Results {
  private good: (Success | undefined)[] = [];
  private chart: Frequencies = { view: "frequencies", runs: 0, distinct: 0, bars: [], failures: [] };

  add(view: Result["view"], samples: Sample[]): Result {
    return view === "samples" ? this.addSamples(samples) : this.addFrequencies(samples);
  }

  /** The whole output behind a card. */
  output(index: number): string | undefined {
    return this.good[index]?.output;
  }

  private addSamples(samples: Sample[]): Samples {
    const error = commonError(samples);
    if (error) {
      this.good = this.good.filter((sample) => sample !== undefined);
      return { view: "samples", error, cards: this.good.flatMap((sample) => (sample ? card(sample, true) : [])) };
    }
    const earlier = new Map(this.good.map((sample) => [sample?.seed, sample]));
    this.good = samples.map((sample) => ("output" in sample ? sample : earlier.get(sample.seed)));
    const cards = samples.map((sample, index) => {
      const last = this.good[index];
      return "output" in sample ? card(sample, false) : { ...(last && card(last, true)), ...sample, stale: true };
    });
    return { view: "samples", cards };
  }

  private addFrequencies(samples: Sample[]): Frequencies {
    const error = commonError(samples);
    if (!error) this.chart = tally(samples);
    return { ...this.chart, error };
  }
}

function card({ seed, output }: Success, stale: boolean): Card {
  return { seed, output: excerpt(output, CARD_LENGTH), stale };
}

function tally(samples: Sample[]): Frequencies {
  const outputs = groups(samples.filter((sample) => "output" in sample), ({ output }) => output);
  const failures = groups(samples.filter((sample) => "error" in sample), ({ error }) => JSON.stringify(error));
  return {
    view: "frequencies",
    runs: samples.length,
    distinct: outputs.length,
    bars: outputs.slice(0, MOST_BARS).map(({ first, seeds }) => ({
      output: excerpt(first.output, BAR_LENGTH),
      count: seeds.length,
      seed: first.seed,
    })),
    failures: failures.map(({ first, seeds }) => ({ error: first.error, seeds })),
  };
}

/** The largest group comes first. */
function groups<T extends Sample>(samples: T[], key: (sample: T) => string): { first: T; seeds: string[] }[] {
  const found = new Map<string, { first: T; seeds: string[] }>();
  for (const sample of samples) {
    const group = found.get(key(sample)) ?? { first: sample, seeds: [] };
    group.seeds.push(sample.seed);
    found.set(key(sample), group);
  }
  return [...found.values()].sort((a, b) => b.seeds.length - a.seeds.length);
}

function commonError(samples: Sample[]): Failure | undefined {
  const errors = samples.flatMap((sample) => ("error" in sample ? sample.error : []));
  const kinds = new Set(errors.filter((error) => !error.skipped).map((error) => JSON.stringify(error)));
  return errors.length === samples.length && kinds.size === 1 ? errors[0] : undefined;
}

function excerpt(output: string, length: number): Excerpt {
  const text = output.slice(0, length).replace(/[\ud800-\udbff]$/, "");
  return { text, omitted: output.length - text.length };
}
