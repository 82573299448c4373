// Builds the .vsix with the server inside.
// Usage: npm run package -- [--server BINARY] [--target VSCE_TARGET] [--out FILE]
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const extension = path.resolve(import.meta.dirname, "..");
const repository = path.resolve(extension, "../..");
const dist = path.join(extension, "dist");
const hostTarget = `${process.platform}-${process.arch}`;

try {
  await main();
} catch (error) {
  process.stderr.write(`error: ${error.message}\n`);
  process.exitCode = 1;
}

async function main() {
  const string = { type: "string" };
  const { server, target = hostTarget, out } = parseArgs({ options: { server: string, target: string, out: string } }).values;
  if (!server && target !== hostTarget) throw new Error(`--target ${target} needs --server with a binary built for it`);

  fs.rmSync(dist, { recursive: true, force: true });
  fs.mkdirSync(dist);
  addServer(server ? fromCaller(server) : buildServer(), target);
  addSharedFiles();
  await bundle();
  await createVSIX({
    cwd: extension,
    packagePath: out ? fromCaller(out) : path.join(extension, `rant-lsp-${target}.vsix`),
    target,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
}

// npm runs scripts in the package's folder, but a path is meant from where it was typed.
function fromCaller(file) {
  return path.resolve(process.env.INIT_CWD ?? ".", file);
}

function buildServer() {
  const command = "build --release --locked --bin rant-lsp --message-format json-render-diagnostics".split(" ");
  const messages = execFileSync("cargo", command, { cwd: repository, encoding: "utf8", maxBuffer: Infinity, stdio: [0, "pipe", 2] });
  return messages.trim().split("\n").map((line) => JSON.parse(line)).findLast((message) => message.executable).executable;
}

function addServer(binary, target) {
  if (!fs.statSync(binary, { throwIfNoEntry: false })?.isFile()) throw new Error(`there is no server at ${binary}`);
  const bundled = path.join(dist, target.startsWith("win32") ? "rant-lsp.exe" : "rant-lsp");
  fs.copyFileSync(binary, bundled);
  fs.chmodSync(bundled, 0o755);
}

function addSharedFiles() {
  const licences = fs.readdirSync(repository).filter((name) => name.startsWith("LICENSE"));
  for (const file of ["docs/rant-lsp.schema.json", ...licences]) {
    fs.copyFileSync(path.join(repository, file), path.join(dist, path.basename(file)));
  }
}

async function bundle() {
  const common = { absWorkingDir: extension, outdir: dist, bundle: true, minify: true, keepNames: true, target: "es2022" };
  await build({ ...common, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"] });
  await build({ ...common, entryPoints: ["src/webview/main.ts", "src/webview/style.css"], entryNames: "preview" });
}
