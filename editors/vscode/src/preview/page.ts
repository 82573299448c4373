import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { MOST_SAMPLES } from "./protocol";

export function createPanel(extensionUri: vscode.Uri): vscode.WebviewPanel {
  const dist = vscode.Uri.joinPath(extensionUri, "dist");
  const panel = vscode.window.createWebviewPanel(
    "rant-lsp.preview",
    "Preview",
    { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
    { enableScripts: true, enableForms: false, enableFindWidget: true, localResourceRoots: [dist] },
  );
  const asset = (name: string): string => panel.webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  panel.webview.html = page(asset("preview.js"), asset("preview.css"), randomUUID());
  return panel;
}

/** Nothing of the user's is in this markup: the script adds all of that as text nodes. */
function page(script: string, style: string, nonce: string): string {
  return `<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy"
    content="default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="stylesheet" nonce="${nonce}" href="${style}">
  <title>Preview</title>
</head>
<body>
  <header>
    <div class="row">
      <div role="tablist" aria-label="View">
        <button role="tab" id="samples" aria-controls="result">Samples</button>
        <button role="tab" id="frequencies" aria-controls="result">Frequencies</button>
      </div>
      <span id="subject"></span>
      <button id="whole-file" class="link" hidden>Whole file</button>
    </div>
    <div class="row">
      <button id="reroll" class="primary" title="Draw a new seed (R)" aria-keyshortcuts="R">Reroll</button>
      <label>Seed <input id="seed" required pattern="\\s*(0[xX])?[0-9a-fA-F]{1,16}\\s*" spellcheck="false"
        title="1 to 16 hexadecimal digits"></label>
      <label id="count-label">Count <input id="count" type="number" required min="1" max="${MOST_SAMPLES}"></label>
      <label><input id="white-space" type="checkbox"> White space</label>
    </div>
  </header>
  <main id="result" role="tabpanel" aria-busy="true"></main>
  <script nonce="${nonce}" src="${script}"></script>
</body>
</html>`;
}
