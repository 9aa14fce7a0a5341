// Runs a grammar's own code. Each run gets a new thread, as a module can never be unloaded.
import type { LoadedParser } from "../node/load-parser.js";
import { importModule } from "../node/loader/import-module.js";
import { failureOf, type TestCase } from "../tools/test/outcome.js";
import { serveInThread } from "./threads.js";

export interface Verdict {
  readonly outcome: "passes" | "fails" | "not run";
  readonly reason?: string;
}

let parser: LoadedParser | undefined;

const api = {
  async load(code: string, path: string): Promise<true> {
    parser = (await importModule(code, path)) as LoadedParser;
    return true;
  },

  run(test: TestCase): Verdict {
    const failure = parser && failureOf(test, { parser, context: () => undefined });
    if (!failure) return { outcome: "passes" };
    if (parser?.$contextType !== undefined && failure.message.startsWith("threw TypeError")) {
      return { outcome: "not run", reason: "it needs a context; run `descant test --context`" };
    }
    return { outcome: "fails", reason: [failure.message, ...(failure.diff ?? [])].join("\n") };
  },
};

export type TestApi = typeof api;

serveInThread(api);
