import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { eventually, Workbench } from "./workbench.js";

const code = new Workbench();
const press = (key) => code.page.keyboard.press(key);
const type = (text) => code.page.keyboard.insertText(text);
const all = (expected) => (outputs) => outputs.every((output) => output === expected);
const same = (expected) => (outputs) => outputs.join() === expected.join();
const seeds = () => code.panel.locator(".card .seed").allTextContents();
const MARKUP = "<script>document.title = 'ran'</script><img src=x><b>bold</b>";

before(() =>
  code.start({
    files: {
      "dice.ranty": "[rand: 1000000; 9999999]",
      "markup.ranty": `"${MARKUP}"`,
      "blanks.ranty": "a\\s\\sb\\tc\\n",
      "odds.ranty": "{common @weight 6|rare @weight 2|<missing> @weight 1}",
      "host.ranty": "<player>",
      "wave.ranty": "🌊🌊 fine",
      "endless.ranty": "[rep: forever]{}",
      "uses.ranty": '@require "words"\n[words/greet: you]',
    },
  }),
);
after(() => code.stop());

async function preview(name) {
  await code.open(name);
  await code.page.locator(".editor-actions").getByLabel("Open Preview to the Side").click();
}

test("the preview changes while typing, with the seed held steady", code.scenario(async () => {
  await preview("dice.ranty");
  const first = await code.outputs((outputs) => outputs.length === 5 && outputs.every((output) => /^\d{7}$/.test(output)));
  const firstSeeds = await seeds();
  await code.goTo(1, 25);
  await type("!");
  await code.outputs(same(first.map((output) => `${output}!`)));
  assert.deepEqual(await seeds(), firstSeeds);
  assert.equal(code.read("dice.ranty"), "[rand: 1000000; 9999999]");
}));

test("a key opens it, and it follows the active file and unsaved modules", code.scenario(async () => {
  await code.open("uses.ranty");
  await press("Control+K");
  await press("v");
  await code.outputs(all("Ahoy, you!"));
  await code.open("words.ranty");
  await code.panel.locator("#subject", { hasText: "words.ranty" }).waitFor();
  await code.goTo(4, 3);
  await type("O-");
  await code.open("uses.ranty");
  await code.outputs(all("O-Ahoy, you!"));
}));

test("a file opened from the panel does not cover it, and a new configuration refreshes it", code.scenario(async () => {
  await preview("dice.ranty");
  await code.outputs(() => true);
  await code.panel.getByRole("button", { name: "Reroll" }).click();
  await code.page.locator(".editor-group-container.active .tab", { hasText: "Preview" }).waitFor();
  await code.open("host.ranty");
  await code.panel.getByRole("alert").getByText("player").waitFor();
  code.write("rant-lsp.toml", 'host.globals = ["player"]');
  await code.outputs(all("‹player›"));
}));

test("seed, count, copy and reroll work by keyboard", code.scenario(async () => {
  await preview("dice.ranty");
  await code.outputs(() => true);
  await code.panel.getByLabel("Seed", { exact: true }).fill("ff");
  await press("Tab");
  await code.page.keyboard.type("2");
  await eventually(async () => assert.deepEqual(await seeds(), ["ff", "100"]));
  const outputs = await code.outputs(() => true);
  for (const key of ["Tab", "Tab", "Tab", "Enter"]) await press(key);
  await eventually(async () => assert.equal(await code.page.evaluate(() => navigator.clipboard.readText()), outputs[0]));
  await press("r");
  await code.outputs((now) => !same(outputs)(now));
  assert.equal(await code.panel.getByLabel("Seed", { exact: true }).inputValue(), (await seeds())[0]);
  assert.equal(await code.panel.locator(":focus").textContent(), "Copy");
  await code.panel.getByLabel("Count").fill("5");
  await code.outputs((now) => now.length === 5);
}));

test("an error links to its place, and the last good output stays, dimmed", code.scenario(async () => {
  await preview("wave.ranty");
  await code.outputs(all("🌊🌊 fine"));
  await code.goTo(1, 10);
  await type("<nobody>");
  await code.panel.getByRole("alert").getByText("nobody").waitFor();
  await code.outputs(all("🌊🌊 fine"));
  const opacity = () => code.panel.locator(".output").first().evaluate((node) => Number(getComputedStyle(node).opacity));
  assert.ok((await opacity()) < 1);
  await code.goTo(1, 1);
  await code.panel.getByRole("button", { name: "wave.ranty:1:8" }).click();
  await code.status(/Ln 1, Col (?!1\b)/).waitFor();
  await type("#");
  await code.panel.getByRole("alert").waitFor({ state: "detached" });
  await code.outputs(all("🌊🌊 fine"));
  assert.equal(await opacity(), 1);
}));

test("markup in an output is text, and the page may run and load nothing else", code.scenario(async () => {
  await preview("markup.ranty");
  await code.outputs(all(MARKUP));
  assert.equal(await code.panel.locator("main :is(script, img, b)").count(), 0);
  const policy = await code.panel.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
  assert.match(policy, /^default-src 'none'; script-src 'nonce-[^']+'; style-src 'nonce-[^']+';/);
}));

test("white space can be shown", code.scenario(async () => {
  await preview("blanks.ranty");
  await code.outputs(all("a  b\tc\n"));
  const marks = () =>
    code.panel.locator(".card:first-child .blank").evaluateAll((nodes) => nodes.map((node) => getComputedStyle(node, "::before").content[1]).join(""));
  await code.panel.getByLabel("White space").check();
  await eventually(async () => assert.equal(await marks(), "··→↵"));
  await code.panel.getByLabel("White space").uncheck();
  await eventually(async () => assert.equal(await marks(), ""));
}));

test("the chart counts 1,000 runs, and a failed seed leads to its sample", code.scenario(async () => {
  await preview("odds.ranty");
  await code.panel.locator(".card, .failure").first().waitFor();
  await code.panel.getByLabel("Seed", { exact: true }).fill("1");
  await code.panel.getByRole("tab", { name: "Samples" }).press("ArrowRight");
  await code.outputs(same(["common", "rare"]));
  const [, failed] = /^2 distinct outputs in 1,000 runs, (\d+) failed$/.exec(await code.panel.locator(".summary").textContent());
  const [common, rare] = (await code.panel.locator(".share").allTextContents()).map((share) => Math.round(10 * parseFloat(share)));
  assert.equal(common + rare + Number(failed), 1000);
  assert.ok(Math.abs(common - 667) < 60 && Math.abs(rare - 222) < 60, `${common} and ${rare}`);
  assert.equal(await code.panel.locator(".failure .seed").count(), Number(failed));
  await code.panel.locator(".failure .seed").first().click();
  await code.panel.locator(".card:first-child .failure", { hasText: "missing" }).waitFor();
}));

test("an endless program is reported, and the preview goes on", code.scenario(async () => {
  await preview("endless.ranty");
  await code.panel.getByRole("alert").getByText("Took too long").waitFor();
  await code.goTo(1, 1);
  await type("done # ");
  await code.outputs(all("done"));
}));

test("a selection is previewed with the definitions before it, and is tracked through edits", code.scenario(async () => {
  await code.open("parts.ranty");
  await code.goTo(4, 4);
  await press("Shift+End");
  await code.command("Rant: Preview Selection");
  await code.outputs(all("Aboard the Heron."));
  await code.goTo(3, 1);
  await type("<ship = Tern>\n");
  await code.outputs(all("Aboard the Tern."));
  await code.panel.getByText("parts.ranty, line 5").waitFor();
  await code.panel.getByRole("button", { name: "Whole file" }).click();
  await code.outputs(all("First line.🌊 Aboard the Tern."));
}));

test("a function's code lens previews that function", code.scenario(async () => {
  const editor = await code.open("parts.ranty");
  await editor.locator(".codelens-decoration a").nth(1).click();
  await code.outputs(all("Onward, Heron!"));
}));

test("a file that was never saved is previewed, and its error is reached", code.scenario(async () => {
  await code.command("File: New Untitled Text File");
  await code.page.locator('.monaco-editor.focused[data-uri^="untitled:"]').waitFor();
  await code.command("Change Language Mode");
  await code.page.getByPlaceholder("Select Language Mode").fill("Ranty");
  await code.page.locator(".quick-input-list .label-name").getByText("Ranty", { exact: true }).click();
  await code.status("Dialect: ranty").waitFor();
  await type("one\n<nobody> two");
  await code.command("Rant: Open Preview to the Side");
  await code.panel.getByRole("button", { name: "Untitled-1:2:" }).click();
  await code.status(/Ln 2, Col 1\b/).waitFor();
}));
