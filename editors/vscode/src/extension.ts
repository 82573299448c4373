import * as vscode from "vscode";
import { isRant } from "./documents";
import { Preview } from "./preview/preview";
import { makeSchemaAddressAbsolute } from "./schema";
import { Server } from "./server";
import { DialectStatus } from "./status";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  makeSchemaAddressAbsolute(context.extension);
  const log = vscode.window.createOutputChannel("Rant", { log: true });
  const running = (server = new Server(context.extensionPath, log));
  const preview = new Preview(context, running);
  const commands: Record<string, (...args: never[]) => unknown> = {
    openPreview: async (uri: unknown) => {
      const document = uri instanceof vscode.Uri ? await vscode.workspace.openTextDocument(uri) : activeEditor()?.document;
      if (document) preview.open(document);
    },
    previewSelection: () => {
      const editor = activeEditor();
      if (editor) preview.open(editor.document, editor.selection.isEmpty ? undefined : editor.selection);
    },
    reroll: () => preview.reroll(),
    restart: () => running.restart(),
    showLog: () => log.show(),
  };
  context.subscriptions.push(
    log,
    running,
    preview,
    new DialectStatus(running),
    running.onDidOfferPreview(({ document, range }) => preview.open(document, range)),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(`rant-lsp.${name}`, run)),
  );
  await running.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

function activeEditor(): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  if (editor && isRant(editor.document)) return editor;
  void vscode.window.showInformationMessage("Open a Rant or Ranty file to preview it.");
  return undefined;
}
