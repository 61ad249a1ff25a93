import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["coverage", "dist", "examples/out"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { curly: ["error", "multi-line"] } },
  { files: ["test/**", "scripts/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["test/**/*.test.js"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector:
            "CallExpression[callee.property.name='assert'] > ObjectExpression > Property[key.name=/^(seed|numRuns)$/]",
          message:
            "This overrides FC_SEED or FC_RUNS. Leave it out, or use runs() from test/support/runs.js.",
        },
      ],
    },
  },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "no-console": "error",
    },
  },
);
