import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const extension = path.resolve(import.meta.dirname, "../../editors/vscode");
const read = (file) => JSON.parse(fs.readFileSync(path.resolve(extension, file), "utf8"));
const { grammars } = read("package.json").contributes;
const cases = read(path.join(import.meta.dirname, "highlights.json"));

await oniguruma.loadWASM(fs.readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  getInjections: (scope) => grammars.filter(({ injectTo }) => injectTo?.includes(scope)).map(({ scopeName }) => scopeName),
  loadGrammar: async (scopeName) => {
    const grammar = grammars.find((each) => each.scopeName === scopeName);
    return grammar ? read(grammar.path) : { scopeName, patterns: [] };
  },
});

const SCOPES = {
  prose: /^(source|meta|text)\./,
  comment: /^comment\./,
  string: /^string\./,
  escape: /^constant\.character\.escape/,
  number: /^constant\.numeric/,
  constant: /^(constant|variable)\.language/,
  keyword: /^(keyword\.control\.rant|keyword\.operator\.expression|storage\.modifier\.rant)/,
  operator: /^keyword\.operator/,
  choice: /^keyword\.control\.choice/,
  spacing: /^keyword\.other\.spacing/,
  storage: /^storage\./,
  name: /^variable\.(other|parameter)/,
  function: /^entity\.name\.function/,
  delimiter: /^punctuation\./,
};

/** The innermost scope of each UTF-16 unit. */
async function scopes(source, root) {
  const grammar = await registry.loadGrammar(root);
  let state = textmate.INITIAL;
  return source.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return Array.from({ length: line.length + 1 }, (_, at) => tokens.findLast(({ startIndex }) => startIndex <= at).scopes.at(-1));
  });
}

/** Each «marked» piece is of its kind, in order. */
async function check(marked, kinds, root) {
  const found = await scopes(marked.replace(/[«»]/g, ""), root);
  const pieces = [...marked.matchAll(/«(.*?)»/gs)];
  assert.equal(pieces.length, kinds.length);
  pieces.forEach(({ 1: piece, index }, number) => {
    const start = index - 2 * number;
    for (const scope of found.slice(start, start + piece.length)) assert.match(scope, SCOPES[kinds[number]], `${piece} is ${scope}`);
  });
}

for (const [marked, kinds] of Object.entries(cases)) {
  test(JSON.stringify(marked), async () => {
    for (const root of ["source.rant", "source.ranty"]) await check(marked, kinds.split(" "), root);
  });
}

test("Markdown fences of both languages are highlighted, and no others", async () => {
  for (const [open, close] of [["```rant", "```"], ["~~~~ Ranty title", "~~~~"]]) {
    await check(`«[a]»\n${open}\n\n[«f»]\n\n<«x»>\n${close}\n«[b]»`, ["prose", "function", "name", "prose"], "text.html.markdown");
  }
  await check("```rants\n«[f]»\n```", ["prose"], "text.html.markdown");
});

test("what a fence leaves open ends with it", async () => {
  for (const open of ["{", '"', "## ", "[f: <a"]) await check(`\`\`\`rant\n${open}\n\`\`\`\n«[b] c»`, ["prose"], "text.html.markdown");
});

test("a hyphenated name is one word, and an apostrophe is never paired", () => {
  const { wordPattern, autoClosingPairs } = read("language-configuration.json");
  const words = "[to-string: <café/first-name>]".match(new RegExp(wordPattern.pattern, `g${wordPattern.flags}`));
  assert.deepEqual(words, ["to-string", "café", "first-name"]);
  assert.deepEqual(autoClosingPairs.filter(({ open }) => "'`".includes(open)), []);
});
