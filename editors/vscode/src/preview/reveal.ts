import path from "node:path";
import * as vscode from "vscode";
import type { Failure } from "./protocol";

/** Puts the cursor at an error's place, in an editor that does not cover the panel. */
export async function reveal({ path: file, line = 1, column = 1 }: Failure, panelColumn?: vscode.ViewColumn): Promise<void> {
  if (file === undefined) return;
  try {
    const document = await vscode.workspace.openTextDocument(path.isAbsolute(file) ? vscode.Uri.file(file) : vscode.Uri.parse(file));
    const place = position(document, line, column);
    await vscode.window.showTextDocument(document, { selection: new vscode.Range(place, place), viewColumn: columnFor(document, panelColumn) });
  } catch (error) {
    void vscode.window.showErrorMessage(`Cannot open the error's file: ${(error as Error).message}`);
  }
}

/** The server counts characters from 1, and the editor UTF-16 units from 0. */
function position(document: vscode.TextDocument, line: number, column: number): vscode.Position {
  const { text, lineNumber } = document.lineAt(Math.min(line, document.lineCount) - 1);
  return new vscode.Position(lineNumber, Array.from(text).slice(0, column - 1).join("").length);
}

function columnFor(document: vscode.TextDocument, panelColumn?: vscode.ViewColumn): vscode.ViewColumn {
  const editors = vscode.window.visibleTextEditors.filter(({ viewColumn }) => viewColumn !== undefined && viewColumn !== panelColumn);
  return (editors.find((editor) => editor.document === document) ?? editors[0])?.viewColumn ?? vscode.ViewColumn.Beside;
}
