import { defineConfig } from "eslint/config";
import project from "../eslint.config.js";

export default defineConfig(
  project,
  { ignores: ["dist"] },
  {
    files: ["workloads/**"],
    // `const $ = this` is Chevrotain's idiom, and JSON strings exclude control characters.
    rules: { "@typescript-eslint/no-this-alias": "off", "no-control-regex": "off" },
  },
);
