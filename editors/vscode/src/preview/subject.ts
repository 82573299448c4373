import path from "node:path";
import * as vscode from "vscode";
import { Results } from "./results";

/** What is previewed: a document, or a part of it that is kept track of through edits. */
export class Subject {
  readonly results = new Results();
  private span: { start: number; end: number } | undefined;

  constructor(
    readonly document: vscode.TextDocument,
    range?: vscode.Range,
  ) {
    this.span = range && { start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
  }

  get range(): vscode.Range | undefined {
    return this.span && new vscode.Range(this.document.positionAt(this.span.start), this.document.positionAt(this.span.end));
  }

  get name(): string {
    return path.posix.basename(this.document.uri.path);
  }

  get description(): string {
    const range = this.range;
    if (!range) return this.name;
    const first = range.start.line + 1;
    const last = Math.max(first, range.end.character === 0 ? range.end.line : range.end.line + 1);
    return first === last ? `${this.name}, line ${first}` : `${this.name}, lines ${first}–${last}`;
  }

  /** Text typed at either edge of the part joins it. */
  track({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const span = this.span;
    if (document !== this.document || !span) return;
    for (const { rangeOffset: from, rangeLength, text } of contentChanges) {
      const to = from + rangeLength;
      const growth = text.length - rangeLength;
      const endsBefore = to < span.start || (to === span.start && rangeLength > 0);
      const startsAfter = from > span.end || (from === span.end && rangeLength > 0);
      if (startsAfter) continue;
      span.start = endsBefore ? span.start + growth : Math.min(span.start, from);
      span.end = Math.max(span.end, to) + growth;
    }
  }
}
