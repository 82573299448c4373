// Real VS Code, served on the loopback address to a headless browser, with the built package installed.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { chromium } from "playwright-core";

const PATIENCE_MS = Number(process.env.RANT_LSP_TEST_PATIENCE_MS ?? 120_000);
const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.editor.enablePreview": false,
  "chat.disableAIFeatures": true,
  "git.enabled": false,
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "security.workspace.trust.startupPrompt": "never",
};

function given(name) {
  return process.env[name] ?? assert.fail(`${name} is not set: run this through tests/run`);
}

/** Tries a check until it passes, and throws its last failure when time is up. */
export async function eventually(check) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(100);
    }
  }
}

export class Workbench {
  home = fs.mkdtempSync(path.join(os.tmpdir(), "rant-vscode-"));
  folder = path.join(this.home, "project");
  extensions = path.join(this.home, "extensions");

  /** `files` are added to a copy of the sample project. */
  async start({ files = {}, settings = {}, trusted = true, viewport = { width: 1300, height: 750 }, scale = 1 } = {}) {
    fs.cpSync(path.join(import.meta.dirname, "../project"), this.folder, { recursive: true });
    for (const [name, text] of Object.entries(files)) this.write(name, text);
    for (const scope of ["User", "Machine"]) this.write(`../data/${scope}/settings.json`, JSON.stringify({ ...SETTINGS, ...settings }));
    this.origin = await this.#serve(trusted);
    this.browser = await chromium.launch({
      executablePath: given("CHROMIUM"),
      timeout: PATIENCE_MS,
      args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    const permissions = ["clipboard-read", "clipboard-write"];
    this.page = await this.browser.newPage({ viewport, deviceScaleFactor: scale, locale: "en-US", permissions });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.goto(`${this.origin}/?folder=${encodeURIComponent(this.folder)}`);
    await this.#explorerItem("story.ranty").waitFor();
  }

  async #serve(trusted) {
    this.write("../config.yaml", "auth: none\n");
    // Without the caller's PATH, only the bundled server can be found.
    const env = { PATH: `${this.home}/bin:/usr/bin:/bin`, HOME: this.home, SHELL: "/bin/sh", EXTENSIONS_GALLERY: "{}" };
    this.write("../.profile", `export PATH='${env.PATH}'\n`);
    const profile = ["--config", `${this.home}/config.yaml`, "--user-data-dir", `${this.home}/data`, "--extensions-dir", this.extensions];
    execFileSync(given("CODE_SERVER"), [...profile, "--install-extension", given("VSIX")], { env });
    const quiet = ["--disable-telemetry", "--disable-update-check", "--disable-getting-started-override", "--disable-proxy"];
    const trust = trusted ? ["--disable-workspace-trust"] : [];
    this.server = spawn(given("CODE_SERVER"), [...profile, ...quiet, ...trust, "--bind-addr", "127.0.0.1:0"], { env, detached: true });
    process.once("exit", () => this.#killServer());
    process.once("SIGINT", () => process.exit(130));
    process.once("SIGTERM", () => process.exit(143));
    let log = "";
    for (const stream of [this.server.stdout, this.server.stderr]) stream.on("data", (data) => (log += data));
    return eventually(() => /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log)?.[1] ?? assert.fail(`code-server did not start:\n${log}`));
  }

  #killServer() {
    if (this.server?.exitCode === null && this.server.signalCode === null) return process.kill(-this.server.pid, "SIGKILL");
    return false;
  }

  async stop() {
    await this.browser?.close();
    if (this.#killServer()) await once(this.server, "exit");
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Wraps a test, so that a failure leaves a picture and the next test starts with no editor open. */
  scenario(body) {
    return async (context) => {
      try {
        await body();
      } catch (error) {
        const picture = path.join(os.tmpdir(), `rant-vscode-${context.name.replace(/\W+/g, "-")}.png`);
        await this.page.screenshot({ path: picture });
        context.diagnostic(`The screen is in ${picture}`);
        throw error;
      } finally {
        await this.#closeEditors();
      }
    };
  }

  async #closeEditors() {
    await this.page.keyboard.press("Escape");
    const tabs = this.page.locator(".tabs-container .tab");
    for (let open = await tabs.count(); open > 0; open = await tabs.count()) {
      await tabs.first().click();
      await this.command("View: Revert and Close Editor");
      await eventually(async () => assert.ok((await tabs.count()) < open));
    }
  }

  write(name, text, mode) {
    const file = path.join(this.folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { mode });
    return file;
  }

  read(name) {
    return fs.readFileSync(path.join(this.folder, name), "utf8");
  }

  #explorerItem(name) {
    return this.page.locator(".explorer-folders-view").getByRole("treeitem", { name, exact: true });
  }

  editor(name) {
    return this.page.locator(`.editor-instance .monaco-editor[data-uri$="/${name}"]`);
  }

  async open(name) {
    await this.#explorerItem(name).dblclick();
    await this.editor(name).and(this.page.locator(".focused")).waitFor();
    return this.editor(name);
  }

  /** The lines on show, with their inlay hints. The editor draws a space as U+00A0. */
  text(name) {
    return this.editor(name).locator(".view-lines > .view-line").evaluateAll((lines) =>
      lines.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.textContent.replaceAll("\u00a0", " ").replaceAll("\u200c", "")).join("\n"),
    );
  }

  async #quickInput(text) {
    const input = this.page.locator(".quick-input-box input");
    await eventually(async () => {
      if (!(await input.isVisible())) await this.page.keyboard.press("F1");
      await input.fill(text, { timeout: 5000 });
    });
  }

  async command(title) {
    await this.#quickInput(`>${title}`);
    await this.page.locator(".quick-input-list .label-name").getByText(title, { exact: true }).first().click();
  }

  async goTo(line, column) {
    await this.#quickInput(`:${line}:${column}`);
    await this.page.locator(".quick-input-list", { hasText: new RegExp(`line ${line}`) }).waitFor();
    await this.page.keyboard.press("Enter");
    await this.status(`Ln ${line},`).waitFor();
  }

  status(text) {
    return this.page.locator(".statusbar-item", { hasText: text });
  }

  /** Looks in the list, as a toast may be gone before a slow machine gets to it. */
  async notified(text) {
    await this.command("Notifications: Show Notifications");
    await this.page.locator(".notifications-center .notification-list-item-message", { hasText: text }).first().waitFor();
    await this.command("Notifications: Clear All Notifications");
  }

  get panel() {
    return this.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  }

  /** Waits until the preview's outputs pass a check, and returns them. */
  outputs(check) {
    return eventually(async () => {
      const outputs = await this.panel.locator('main[aria-busy="false"] .output').allTextContents();
      assert.ok(outputs.length > 0 && check(outputs), `the preview shows ${JSON.stringify(outputs)}`);
      return outputs;
    });
  }
}
