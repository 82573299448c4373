import * as vscode from "vscode";

/** Runs a job once its triggers pause. A new trigger cancels the run before it. */
export class Latest implements vscode.Disposable {
  private timer: NodeJS.Timeout | undefined;
  private running: vscode.CancellationTokenSource | undefined;

  constructor(private readonly job: (token: vscode.CancellationToken) => Promise<void>) {}

  schedule(delayMs = 0): void {
    this.dispose();
    const { token } = (this.running = new vscode.CancellationTokenSource());
    this.timer = setTimeout(() => void this.job(token), delayMs);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.running?.cancel();
  }
}
