import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: [".venv", ".ci"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error" } },
  { files: ["internal/**", "cmd/**", "docs/examples/node-api/**", "verify/node/**"], languageOptions: { globals: globals.node } },
  { files: ["web/**", "docs/examples/spa/**"], languageOptions: { globals: globals.browser } },
];
