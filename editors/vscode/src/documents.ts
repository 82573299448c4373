import * as vscode from "vscode";

/** The documents that the server is told about. Old versions in a diff view are not among them. */
export const documentSelector = ["rant", "ranty"].flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));

export function isRant(document: vscode.TextDocument): boolean {
  return vscode.languages.match(documentSelector, document) > 0;
}
