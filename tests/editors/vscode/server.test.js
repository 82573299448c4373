import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";
import { eventually, Workbench } from "./workbench.js";

const code = new Workbench();
const bundle = () => path.join(code.extensions, fs.readdirSync(code.extensions).find((name) => name.startsWith("rant-lsp.")), "dist/rant-lsp");
const spare = path.join(code.home, "spare");
const wasStarted = (name) => fs.existsSync(path.join(code.home, `${name}.started`));

/** A stand-in for a server elsewhere, which notes that it was run. */
function wrapper(file, name) {
  code.write(file, `#!/bin/sh\ntouch '${code.home}/${name}.started'\nexec '${spare}' "$@"\n`, 0o755);
}

before(async () => {
  wrapper("tools/server", "workspace");
  code.write(".vscode/settings.json", JSON.stringify({ "rant-lsp.server.path": path.join(code.folder, "tools/server") }));
  await code.start({ trusted: false, settings: { "rant-lsp.server.path": "tools/server" } });
  fs.copyFileSync(bundle(), spare);
});
after(() => code.stop());

// These run in order, each on what the one before has left.

test("an untrusted workspace gets the bundled server, whatever the settings say", code.scenario(async () => {
  await code.open("story.ranty");
  await code.notified(/tools\/server is a relative path.* Using .*dist\/rant-lsp instead/);
  await code.status("Dialect: ranty").waitFor();
  assert.equal(wasStarted("workspace"), false);
}));

test("when no server starts, the message says what was tried and what to do", code.scenario(async () => {
  await code.open("story.ranty");
  fs.rmSync(bundle());
  await code.command("Rant: Restart Server");
  await code.notified(/setting .*bundled server .*does not exist.*not on PATH.*set rant-lsp\.server\.path/);
  await code.status(/^\s*Rant\s*$/).click();
  await code.page.locator(".output-view .view-line", { hasText: /Tried\sthe\ssetting/ }).first().waitFor();
}));

test("without a bundle, the server on PATH is used", code.scenario(async () => {
  await code.open("story.ranty");
  wrapper("../bin/rant-lsp", "path");
  await code.command("Rant: Restart Server");
  await code.status("Dialect: ranty").waitFor();
  assert.deepEqual([wasStarted("path"), wasStarted("workspace")], [true, false]);
}));

test("once trusted, the workspace's setting chooses the server", code.scenario(async () => {
  await code.command("Workspaces: Manage Workspace Trust");
  await code.page.locator(".workspace-trust-editor").getByRole("button", { name: /^Trust\b/ }).first().click();
  await eventually(() => assert.ok(wasStarted("workspace")));
}));
