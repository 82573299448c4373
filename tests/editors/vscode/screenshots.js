// Takes the pictures for the manual.
import path from "node:path";
import { Workbench } from "./workbench.js";

const TAVERN = `# A rumour for the tavern.
<%who = {
  the miller @weight 3 |
  a tinker @weight 2 |
  the abbot's cat
}>

[$place] {
  {under the mill|at the old ford}
}

<$prize = {a map|a silver key}>
They say \`<who> hid \`<prize> \`[place].
{
  <$prize = nothing>
  \\sI dug for \`<^prize>,
  \\sand found \`<prize>.
}
`;

const WEATHER = `# Tomorrow's weather.
{
  Sunny @weight 9 |
  Overcast @weight 6 |
  Fog until noon @weight 3 |
  Hail & thunder @weight 1.8 |
  <eclipse> @weight 0.2
}
{, then rain|}.
`;

for (const theme of ["Dark", "Light"]) {
  const code = new Workbench();
  const shoot = async (name) => {
    await code.page.mouse.move(0, 0);
    await code.page.screenshot({ path: path.join(process.argv[2], `${name}-${theme.toLowerCase()}.png`), animations: "disabled" });
  };
  try {
    await code.start({
      files: { "tavern.ranty": TAVERN, "weather.ranty": WEATHER },
      viewport: { width: 1180, height: 640 },
      settings: { "workbench.colorTheme": `${theme} Modern`, "workbench.activityBar.location": "hidden", "breadcrumbs.enabled": false },
    });
    await code.open("weather.ranty");
    const editor = await code.open("tavern.ranty");
    await code.command("View: Toggle Primary Side Bar Visibility");
    await code.command("Rant: Open Preview to the Side");
    await code.outputs(() => true);
    await code.panel.getByLabel("Seed", { exact: true }).fill("2a");
    await code.panel.locator(".seed", { hasText: /^2a$/ }).waitFor();
    await editor.locator(".view-line", { hasText: "shadows" }).waitFor();
    await editor.locator(".codelens-decoration a").nth(1).waitFor();
    await code.page.locator(".tab", { hasText: /^tavern/ }).click();
    await code.status("Dialect").waitFor();
    await shoot("vscode");

    await code.panel.getByRole("tab", { name: "Frequencies" }).click();
    await code.page.locator(".tab", { hasText: /^weather/ }).click();
    await code.outputs((outputs) => outputs.includes("Sunny."));
    await code.editor("weather.ranty").locator(".squiggly-warning").first().waitFor({ state: "attached" });
    await code.editor("weather.ranty").locator(".codelens-decoration a").waitFor();
    await code.editor("weather.ranty").locator(".view-line", { hasText: "%" }).first().waitFor();
    await code.status("Dialect").waitFor();
    await shoot("vscode-frequencies");
  } finally {
    await code.stop();
  }
}
