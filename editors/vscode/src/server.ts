import * as vscode from "vscode";
import { ExecuteCommandRequest, LanguageClient, State, type Middleware, type Range } from "vscode-languageclient/node";
import { documentSelector } from "./documents";
import { locateServer, type Places } from "./locate";
import type { Sample } from "./preview/protocol";

const PATH_SETTING = "rant-lsp.server.path";

export interface PreviewTarget {
  document: vscode.TextDocument;
  range?: vscode.Range;
}

export interface Dialect {
  dialect: string;
  source: string;
}

/** The language server's life, and its commands. */
export class Server implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly offered = new vscode.EventEmitter<PreviewTarget>();
  /** Fires when an answer might now be different: after a start or stop, or a change to a source, file or setting. */
  readonly onDidChange = this.changed.event;
  /** Fires when the user picks the server's code lens or code action for a preview. */
  readonly onDidOfferPreview = this.offered.event;

  private client: LanguageClient | undefined;
  private transition = Promise.resolve();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly extensionPath: string,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.changed,
      this.offered,
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.restart()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration(PATH_SETTING)) void this.restart();
        else if (event.affectsConfiguration("rant-lsp")) void this.sendSettings();
      }),
    );
  }

  /** Restarts queue up, so that there is never a second server. */
  restart(): Promise<void> {
    this.transition = this.transition
      .then(() => this.stop())
      .then(() => this.start())
      .catch((error: unknown) => this.log.error("The server did not start:", error))
      .finally(() => this.changed.fire());
    return this.transition;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => this.log.warn("The server did not stop by itself:", error));
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  async preview(target: PreviewTarget, seed: string, samples: number, token: vscode.CancellationToken): Promise<Sample[]> {
    return (await this.execute<{ samples: Sample[] }>("rant-lsp.preview", target, { seed, samples }, token)).samples;
  }

  dialect(document: vscode.TextDocument, token: vscode.CancellationToken): Promise<Dialect> {
    return this.execute("rant-lsp.dialect", { document }, {}, token);
  }

  private async execute<T>(command: string, target: PreviewTarget, options: object, token: vscode.CancellationToken): Promise<T> {
    await this.transition;
    const client = this.client;
    if (!client || client.state === State.Stopped) throw new Error("The Rant server is not running.");
    const convert = client.code2ProtocolConverter;
    const argument = { uri: convert.asUri(target.document.uri), range: convert.asRange(target.range), ...options };
    return (await client.sendRequest(ExecuteCommandRequest.type, { command, arguments: [argument] }, token)) as T;
  }

  private async start(): Promise<void> {
    const places = this.places();
    const { command, failures } = await locateServer(places);
    void this.report(command, failures, places.setting !== "");
    if (!command) return;

    this.log.info(`Starting ${command}`);
    this.client = new LanguageClient(
      "rant-lsp",
      "Rant",
      { command, args: ["--stdio"] },
      {
        documentSelector,
        outputChannel: this.log,
        initializationOptions: settings,
        middleware: this.middleware(),
      },
    );
    this.client.onDidChangeState(() => this.changed.fire());
    await this.client.start();
  }

  private async sendSettings(): Promise<void> {
    await this.transition;
    if (!this.client?.isRunning()) return;
    await this.client.sendNotification("workspace/didChangeConfiguration", { settings: { "rant-lsp": settings() } });
    this.changed.fire();
  }

  private places(): Places {
    return {
      setting: vscode.workspace.getConfiguration().get<string | null>(PATH_SETTING)?.trim() ?? "",
      extensionPath: this.extensionPath,
      trustedFolder: vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
    };
  }

  private async report(command: string | undefined, failures: string[], hasSetting: boolean): Promise<void> {
    if (failures.length === 0) return;
    const tried = `Tried ${failures.join("; ")}.`;
    this.log.warn(tried);
    if (command && !hasSetting) return;
    const remedy = `Install this extension's package for ${process.platform}-${process.arch}, put rant-lsp on PATH, or set ${PATH_SETTING}.`;
    const choice = await (command
      ? vscode.window.showWarningMessage(`${tried} Using ${command} instead.`, "Open Setting")
      : vscode.window.showErrorMessage(`The Rant server did not start. ${tried} ${remedy}`, "Open Setting"));
    if (choice) await vscode.commands.executeCommand("workbench.action.openSettings", PATH_SETTING);
  }

  private middleware(): Middleware {
    const andAnnounce = async <T>(event: T, next: (event: T) => Promise<void>): Promise<void> => {
      await next(event);
      this.changed.fire();
    };
    return {
      didOpen: andAnnounce,
      didChange: andAnnounce,
      didClose: andAnnounce,
      workspace: { didChangeWatchedFile: andAnnounce },
      executeCommand: (command, args, next): unknown =>
        command === "rant-lsp.showPreview" ? this.offer(args[0] as { uri: string; range?: Range }) : next(command, args),
    };
  }

  private async offer({ uri, range }: { uri: string; range?: Range }): Promise<void> {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
    this.offered.fire({ document, range: this.client?.protocol2CodeConverter.asRange(range) });
  }
}

function settings(): unknown {
  return vscode.workspace.getConfiguration().get("rant-lsp");
}
