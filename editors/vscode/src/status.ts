import * as vscode from "vscode";
import { isRant } from "./documents";
import { Latest } from "./latest";
import type { Server } from "./server";

/** Shows the active file's dialect in the status bar. */
export class DialectStatus implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("dialect", vscode.StatusBarAlignment.Right, 100);
  private readonly updates = new Latest((token) => this.update(token));
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly server: Server) {
    this.item.name = "Rant Dialect";
    this.subscriptions = vscode.Disposable.from(
      this.item,
      this.updates,
      vscode.window.onDidChangeActiveTextEditor(() => this.updates.schedule()),
      server.onDidChange(() => this.updates.schedule(400)),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async update(token: vscode.CancellationToken): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isRant(document)) {
      this.item.hide();
      return;
    }
    const look = await this.server.dialect(document, token).then(
      ({ dialect, source }) => ({
        text: `Dialect: ${dialect}`,
        tooltip: `Chosen by ${source}`,
        command: { title: "Open Setting", command: "workbench.action.openSettings", arguments: ["rant-lsp.dialect"] },
      }),
      (error: unknown) => ({ text: "$(warning) Rant", tooltip: (error as Error).message, command: "rant-lsp.showLog" }),
    );
    if (!token.isCancellationRequested) Object.assign(this.item, look).show();
  }
}
