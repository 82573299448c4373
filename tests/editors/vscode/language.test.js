import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { eventually, Workbench } from "./workbench.js";

const code = new Workbench();
const press = (key) => code.page.keyboard.press(key);
const shows = (name, pattern) => eventually(async () => assert.match(await code.text(name), pattern));

// Reads the schema's address as TOML extensions do, and shows what it finds there.
const TOML_EXTENSION = {
  "../extensions/test.toml-1.0.0/package.json": JSON.stringify({
    name: "toml",
    publisher: "test",
    version: "1.0.0",
    engines: { vscode: "^1.91.0" },
    main: "main.js",
    contributes: { commands: [{ command: "toml.schema", title: "Show Schema" }] },
  }),
  "../extensions/test.toml-1.0.0/main.js": `
    const vscode = require("vscode");
    exports.activate = () => vscode.commands.registerCommand("toml.schema", () => {
      const [{ url }] = vscode.extensions.all.flatMap((each) => each.packageJSON.contributes?.tomlValidation ?? []);
      vscode.window.setStatusBarMessage(Object.keys(JSON.parse(require("fs").readFileSync(new URL(url))).properties).join());
    });`,
};

before(() =>
  code.start({
    files: {
      ...TOML_EXTENSION,
      "empty.rant": "",
      "prose.rant": "Fish & chips\n<$sum = 1 + 2>",
      "notes.md": "```ranty\n[greet: you]\n```\n",
    },
  }),
);
after(() => code.stop());

test("a constant's diagnostic shows, and its fix applies", code.scenario(async () => {
  const editor = await code.open("story.ranty");
  await editor.locator(".squiggly-error").waitFor({ state: "attached" });
  await press("F8");
  await editor.locator(".marker-widget", { hasText: "R0100" }).waitFor();
  await press("Escape");
  await code.goTo(3, 3);
  // The editor closes the menu if its own search for actions, after the cursor's move, comes later.
  await eventually(async () => {
    await press("Control+.");
    await code.page.locator(".action-widget .monaco-list-row.action.focused").waitFor({ timeout: 5000 });
    await press("Enter");
    await editor.locator(".view-line", { hasText: "<$title" }).waitFor({ timeout: 10_000 });
  });
  await shows("story.ranty", /<\$title = Captain>/);
  await editor.locator(".squiggly-error").waitFor({ state: "detached" });
}));

test("a shadowing hint shows, and a ^ access leads to the outer definition", code.scenario(async () => {
  await code.open("story.ranty");
  await shows("story.ranty", /<\$mood.*shadows.*\n/);
  await code.goTo(7, 19);
  await press("F12");
  await code.status("Ln 4, Col 3").waitFor();
}));

test("a rename reaches the module's file", code.scenario(async () => {
  const editor = await code.open("story.ranty");
  await editor.locator(".squiggly-error").waitFor({ state: "attached" });
  await code.goTo(9, 11);
  await press("F2");
  await code.page.locator(".rename-input:focus").fill("hail");
  await press("Enter");
  await shows("story.ranty", /words\/hail/);
  await eventually(() => assert.match(code.read("words.ranty"), /\[\$module\/hail: who\]/));
}));

test("the status bar names the dialect, and follows the setting and a comment", code.scenario(async () => {
  await code.open("story.ranty");
  await code.status(/Dialect: ranty/).waitFor();
  await code.open("empty.rant");
  await code.status(/Dialect: rant\b/).waitFor();
  code.write(".vscode/settings.json", '{"rant-lsp.dialect": "alpha10"}');
  await code.status("Dialect: alpha10").waitFor();
  await code.page.keyboard.insertText("# rant-lsp: dialect=alpha22");
  await code.status("Dialect: alpha22").waitFor();
  code.write(".vscode/settings.json", "{}");
  await code.open("story.ranty");
  await code.status(/Dialect: ranty/).waitFor();
}));

test("brackets close, apostrophes do not, and comments toggle", code.scenario(async () => {
  await code.open("empty.rant");
  await code.status(/Dialect/).waitFor();
  await code.page.keyboard.type("'tis {it's");
  await shows("empty.rant", /^'tis \{it's\}$/);
  await press("Control+/");
  await shows("empty.rant", /^# 'tis/);
}));

test("a snippet inserts working code", code.scenario(async () => {
  await code.open("empty.rant");
  await code.command("Snippets: Insert Snippet");
  await code.page.locator(".quick-input-list").getByText("lambda", { exact: true }).click();
  await shows("empty.rant", /^\[\?: item\] \{ <item> \}$/);
}));

test("neither a word nor a snippet is suggested in prose", code.scenario(async () => {
  await code.open("empty.rant");
  await code.page.keyboard.type("a choir and a cho");
  await code.command("Trigger Suggest");
  await code.page.locator(".suggest-widget .message", { hasText: "No suggestions" }).waitFor();
}));

const style = (token, property) => token.evaluate((node, name) => getComputedStyle(node)[name], property);

test("an operator stands out in prose, and only there", code.scenario(async () => {
  const editor = await code.open("prose.rant");
  const token = (text) => editor.locator(".view-line > span > span", { hasText: text });
  await eventually(async () => assert.equal(await style(token("&"), "fontWeight"), "700"));
  assert.equal(await style(token("+"), "fontWeight"), "400");
}));

test("a Markdown fence is highlighted", code.scenario(async () => {
  const editor = await code.open("notes.md");
  const colour = (text) => style(editor.locator(".view-line > span > span", { hasText: text }), "color");
  await eventually(async () => assert.notEqual(await colour("greet"), await colour("you")));
}));

test("a TOML extension can read the configuration's schema", code.scenario(async () => {
  await code.open("story.ranty");
  await code.status("Dialect").waitFor();
  await code.command("Show Schema");
  await code.status("module-paths").waitFor();
}));
