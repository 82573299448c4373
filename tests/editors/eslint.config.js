import js from "@eslint/js";
import globals from "globals";

// Callbacks given to Playwright run in the browser.
export default [js.configs.recommended, { languageOptions: { globals: { ...globals.node, ...globals.browser } } }];
