import { Lane, TimedOut } from "../../../tools/workers/lane.js";
import type { Word } from "../../../tools/editor/words.js";
import type { Modules, Outcome, RunnerApi, RunView } from "../workers/runner.js";
import { workerOf } from "./lanes.js";

const SECONDS_TO_RUN = 4;

/** One grammar's parser, in a worker of its own that is ended if it hangs. */
export class Runner {
  /** The worker is given these with each call, as it may be a new one. */
  modules: Modules;
  readonly #lane = new Lane<RunnerApi>(workerOf("runner.js"), 500);

  constructor(modules: Modules) {
    this.modules = modules;
  }

  /** Undefined if a later call replaces this one. */
  async run(text: string, view: RunView): Promise<Outcome | undefined> {
    try {
      return await this.#lane.call("run", [this.modules, text, view], { key: "run", timeLimit: SECONDS_TO_RUN * 1000 });
    } catch (error) {
      const failure = error instanceof TimedOut ? `stopped after ${SECONDS_TO_RUN} seconds` : (error as Error).message;
      return { failure, marks: [], rows: [], highlights: undefined };
    }
  }

  async complete(text: string, offset: number): Promise<Word[]> {
    const call = this.#lane.call("complete", [this.modules, text, offset], {
      key: "complete",
      timeLimit: SECONDS_TO_RUN * 1000,
    });
    return (await call.catch(() => [])) ?? [];
  }

  close(): void {
    this.#lane.close();
  }
}
