import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";

const PROGRAM = process.platform === "win32" ? "rant-lsp.exe" : "rant-lsp";

export interface Places {
  setting: string;
  extensionPath: string;
  /** Absent when the workspace is not trusted, so that none of its files can be run. */
  trustedFolder: string | undefined;
}

export interface Search {
  command?: string;
  /** Why each earlier place was passed over. */
  failures: string[];
}

/** Finds the first server that runs: the setting's, the bundled one, the one on PATH. */
export async function locateServer(places: Places): Promise<Search> {
  const finders: [string, () => string][] = [
    ["the bundled server", () => path.join(places.extensionPath, "dist", PROGRAM)],
    ["PATH", () => onPath(PROGRAM)],
  ];
  if (places.setting) finders.unshift(["the setting rant-lsp.server.path", () => fromSetting(places)]);

  const failures: string[] = [];
  for (const [origin, find] of finders) {
    try {
      const command = find();
      await probe(command);
      return { command, failures };
    } catch (error) {
      failures.push(`${origin} (${(error as Error).message})`);
    }
  }
  return { failures };
}

function fromSetting({ setting, trustedFolder }: Places): string {
  if (/^~[/\\]/.test(setting)) return path.join(homedir(), setting.slice(1));
  if (path.isAbsolute(setting)) return setting;
  if (setting === path.basename(setting)) return onPath(setting);
  if (trustedFolder) return path.resolve(trustedFolder, setting.replace(/^\$\{workspaceFolder\}/, "."));
  throw new Error(`${setting} is a relative path, which needs a trusted folder`);
}

/** The server starts in the workspace, where a relative entry of PATH would find the workspace's files. */
function onPath(name: string): string {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  const names = process.platform === "win32" ? [name, `${name}.exe`] : [name];
  const found = folders.flatMap((folder) => names.map((each) => path.join(folder, each))).find(existsSync);
  if (!found) throw new Error(`${name} is not on PATH`);
  return found;
}

async function probe(command: string): Promise<void> {
  if (!existsSync(command)) throw new Error(`${command} does not exist`);
  const { stdout } = await promisify(execFile)(command, ["--version"], { timeout: 30_000 }).catch((error: unknown) => {
    const { stderr, code, signal } = error as { stderr?: string; code?: string | number; signal?: string };
    const complaint = stderr?.trim().split("\n", 1)[0] ?? "";
    throw new Error(`${command} does not run: ${complaint === "" ? String(code ?? signal) : complaint}`);
  });
  if (!stdout.startsWith("rant-lsp ")) throw new Error(`${command} is another program`);
}
