import { defineConfig } from "vitest/config";

// These start processes, install packages or open browsers.
const E2E = ["test/e2e/**/*.test.ts"];

export default defineConfig({
  test: {
    maxWorkers: 2,
    // Many tests run the TypeScript compiler, which takes seconds on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 300_000,
    projects: [
      { extends: true, test: { name: "unit", include: ["test/**/*.test.ts"], exclude: E2E, isolate: false } },
      { extends: true, test: { name: "e2e", include: E2E } },
    ],
  },
});
