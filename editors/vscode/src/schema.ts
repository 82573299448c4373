import * as vscode from "vscode";

/** TOML extensions read the schema's address from our manifest when they start, and do not resolve a relative one. */
export function makeSchemaAddressAbsolute({ packageJSON, extensionUri }: vscode.Extension<unknown>): void {
  const { contributes } = packageJSON as { contributes: { tomlValidation: { url: string }[] } };
  for (const rule of contributes.tomlValidation.filter(({ url }) => url.startsWith("./"))) {
    Reflect.set(rule, "url", vscode.Uri.joinPath(extensionUri, rule.url).toString());
  }
}
