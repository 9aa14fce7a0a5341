import type { Location } from "../compiler/text/source.js";
import { Lane, TimedOut } from "../tools/workers/lane.js";
import type { TestSuite } from "./check-worker.js";
import type { TestApi, Verdict } from "./test-worker.js";
import { threadOf } from "./threads.js";

export type TestResult = Verdict & { readonly location: Location };

const SECONDS_A_TEST = 2;
const SECONDS_TO_LOAD = 10;

/** After so many tests have ended their thread, the rest are not run. */
const MOST_RESTARTS = 3;

/** Runs the `%test` lines of the grammar at `path`. The result is undefined if `signal` stops that. */
export async function runTests(
  { code, tests }: TestSuite,
  path: string,
  signal: AbortSignal,
): Promise<TestResult[] | undefined> {
  const lane = new Lane<TestApi>(threadOf("./test-worker.js"), 0);
  signal.addEventListener("abort", () => lane.close());
  const results: TestResult[] = [];
  let [isLoaded, restarts, obstacle] = [false, 0, ""];
  for (const { location, ...test } of tests) {
    let verdict: Verdict | undefined = { outcome: "not run", reason: obstacle };
    try {
      if (!obstacle && !isLoaded && !signal.aborted)
        isLoaded = !!(await lane.call("load", [code, path], { timeLimit: SECONDS_TO_LOAD * 1000 }));
      if (!obstacle && !signal.aborted) verdict = await lane.call("run", [test], { timeLimit: SECONDS_A_TEST * 1000 });
    } catch (error) {
      const reason =
        error instanceof TimedOut
          ? `it did not finish in ${isLoaded ? SECONDS_A_TEST : SECONDS_TO_LOAD} seconds`
          : (error as Error).message;
      verdict = { outcome: "fails", reason };
      if (!isLoaded || ++restarts >= MOST_RESTARTS) obstacle = "the tests before it did not finish";
      isLoaded = false;
    }
    if (!verdict || signal.aborted) return undefined;
    results.push({ ...verdict, location });
  }
  lane.close();
  return results;
}
