import { defineConfig } from "vitest/config";

// These start processes, install packages or open browsers.
const E2E = ["test/e2e/**/*.test.ts"];

// Many tests run the TypeScript compiler, which takes seconds on a busy machine.
const timeouts = { testTimeout: 180_000, hookTimeout: 300_000 };

// Compiling makes many short-lived objects, which a larger young generation collects for less.
const execArgv = ["--max-semi-space-size=64"];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      // The files share each worker's modules, so that TypeScript loads and warms up once.
      { test: { ...timeouts, name: "unit", include: ["test/**/*.test.ts"], exclude: E2E, isolate: false, execArgv } },
      { test: { ...timeouts, name: "e2e", include: E2E } },
    ],
  },
});
