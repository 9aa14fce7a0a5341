import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";
import { layers } from "./eslint.layers.js";

export default defineConfig(
  { ignores: ["dist", "**/node_modules", "examples/settings/**/*.ts", "**/*.generated.ts"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, linterOptions: { reportUnusedDisableDirectives: "off" } },
  {
    files: ["src/**/*.ts", "runtime/**/*.ts"],
    plugins: { descant: { rules: { layers } } },
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "descant/layers": "error",
      "@typescript-eslint/explicit-module-boundary-types": "error",
      // A `default` would hide a new kind from the type checker.
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { allowDefaultCaseForExhaustiveSwitch: false }],
    },
  },
  { files: ["examples/query-editor/*.js"], languageOptions: { globals: globals.browser } },
  // The type of a stage is that of its module.
  { files: ["src/compiler/pipeline.ts"], rules: { "@typescript-eslint/explicit-module-boundary-types": "off" } },
  {
    files: ["src/compiler/**/*.ts"],
    rules: { "no-restricted-globals": ["error", "process", "Buffer", "require", "global"] },
  },
);
