import { defineConfig } from "vitest/config";

export default defineConfig({
  // Many tests run the TypeScript compiler, which takes seconds on a busy machine.
  test: { include: ["test/**/*.test.ts"], maxWorkers: 2, testTimeout: 180_000, hookTimeout: 300_000 },
});
