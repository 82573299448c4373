/** What the server, the extension and the panel's page say to each other. */

export const MOST_SAMPLES = 100;
export const FREQUENCY_RUNS = 1000;

export interface Failure {
  kind: string;
  message: string;
  path?: string;
  line?: number;
  column?: number;
  /** The run was given up, after others had passed a limit. */
  skipped?: boolean;
}

export interface Success {
  seed: string;
  output: string;
}

export type Sample = Success | { seed: string; error: Failure };

export interface Options {
  view: "samples" | "frequencies";
  seed: string;
  count: number;
  whiteSpace: boolean;
}

/** The start of an output, and how much of it is left out. */
export interface Excerpt {
  text: string;
  omitted: number;
}

export interface Card {
  seed: string;
  /** Beside an error, or when `stale`, this is from an earlier version of the program. */
  output?: Excerpt;
  error?: Failure;
  stale: boolean;
}

export interface Samples {
  view: "samples";
  /** The error that every sample met. */
  error?: Failure;
  cards: Card[];
}

export interface Frequencies {
  view: "frequencies";
  /** The error that every run met. The figures are then those of an earlier version of the program. */
  error?: Failure;
  runs: number;
  distinct: number;
  /** The commonest outputs, each with the first seed that prints it. */
  bars: { output: Excerpt; count: number; seed: string }[];
  failures: { error: Failure; seeds: string[] }[];
}

export type Result = Samples | Frequencies;

export type ToPage =
  | { type: "running"; options: Options; subject: string; partial: boolean }
  | { type: "result"; result: Result };

export type FromPage =
  | { type: "ready" | "reroll" | "wholeFile" }
  | { type: "set"; options: Partial<Options> }
  | { type: "copy"; index: number }
  | { type: "reveal"; error: Failure };
