import { randomInt } from "node:crypto";
import * as vscode from "vscode";
import { isRant } from "../documents";
import { Latest } from "../latest";
import type { Server } from "../server";
import { createPanel } from "./page";
import { FREQUENCY_RUNS, type FromPage, type Options, type Sample, type ToPage } from "./protocol";
import { reveal } from "./reveal";
import { Subject } from "./subject";

const TYPING_PAUSE_MS = 150;
const REMEMBERED = "previewOptions";

/** The one preview panel: what it shows, and when it runs the program again. */
export class Preview implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private subject: Subject | undefined;
  private options: Options;
  private readonly runs = new Latest((token) => this.run(token));
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    const remembered = context.globalState.get<Partial<Options>>(REMEMBERED);
    this.options = { view: "samples", seed: randomSeed(), count: 5, whiteSpace: false, ...remembered };
    this.subscriptions = vscode.Disposable.from(
      this.runs,
      server.onDidChange(() => this.runs.schedule(TYPING_PAUSE_MS)),
      vscode.workspace.onDidChangeTextDocument((event) => this.subject?.track(event)),
      vscode.window.onDidChangeActiveTextEditor((editor) => editor && this.follow(editor.document)),
    );
  }

  open(document: vscode.TextDocument, range?: vscode.Range): void {
    if (this.panel) this.panel.reveal(this.columnBesideEditor(this.panel), true);
    else this.adopt(createPanel(this.context.extensionUri));
    this.show(new Subject(document, range));
  }

  reroll(): void {
    this.set({ seed: randomSeed() });
  }

  dispose(): void {
    this.panel?.dispose();
    this.subscriptions.dispose();
  }

  private columnBesideEditor({ viewColumn }: vscode.WebviewPanel): vscode.ViewColumn | undefined {
    return viewColumn === vscode.window.activeTextEditor?.viewColumn ? vscode.ViewColumn.Beside : viewColumn;
  }

  private adopt(panel: vscode.WebviewPanel | undefined): void {
    this.panel = panel;
    this.subject = undefined;
    this.runs.dispose();
    panel?.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    panel?.onDidDispose(() => this.adopt(undefined));
    void vscode.commands.executeCommand("setContext", "rant-lsp.previewIsOpen", panel !== undefined);
  }

  private follow(document: vscode.TextDocument): void {
    if (isRant(document) && document !== this.subject?.document) this.show(new Subject(document));
  }

  private show(subject: Subject): void {
    if (!this.panel) return;
    this.subject = subject;
    this.panel.title = `Preview ${subject.name}`;
    this.runs.schedule();
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.type) {
      case "ready":
        this.runs.schedule();
        break;
      case "reroll":
        this.reroll();
        break;
      case "set":
        this.set(message.options);
        break;
      case "wholeFile":
        if (this.subject) this.show(new Subject(this.subject.document));
        break;
      case "copy":
        await vscode.env.clipboard.writeText(this.subject?.results.output(message.index) ?? "");
        vscode.window.setStatusBarMessage("Copied the sample", 3000);
        break;
      case "reveal":
        await reveal(message.error, this.panel?.viewColumn);
    }
  }

  private set(options: Partial<Options>): void {
    const { count, whiteSpace } = (this.options = { ...this.options, ...options });
    void this.context.globalState.update(REMEMBERED, { count, whiteSpace });
    this.runs.schedule();
  }

  /** A hidden panel runs nothing. Its page is loaded anew when it is shown, and then says "ready". */
  private async run(token: vscode.CancellationToken): Promise<void> {
    const { subject, options } = this;
    if (!subject || !this.panel?.visible) return;
    this.post({ type: "running", options, subject: subject.description, partial: subject.range !== undefined });
    const samples = await this.sample(subject, options, token);
    if (token.isCancellationRequested) return;
    this.post({ type: "result", result: subject.results.add(options.view, samples) });
  }

  private sample(subject: Subject, { view, seed, count }: Options, token: vscode.CancellationToken): Promise<Sample[]> {
    return this.server
      .preview(subject, seed, view === "samples" ? count : FREQUENCY_RUNS, token)
      .catch((error: unknown) => [{ seed, error: { kind: "server", message: (error as Error).message } }]);
  }

  private post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }
}

function randomSeed(): string {
  return randomInt(0x1000_0000, 0xffff_0000).toString(16);
}
