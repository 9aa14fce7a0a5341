import { setTimeout as pause } from "node:timers/promises";
import type { Diagnostic } from "../compiler/text/diagnostic.js";
import { sourceFile } from "../compiler/text/source.js";
import type { TypeTable } from "../tools/language/types.js";
import { Lane, TimedOut } from "../tools/workers/lane.js";
import type { CheckApi, Findings } from "./check-worker.js";
import { runTests, type TestResult } from "./test-run.js";
import { threadOf } from "./threads.js";

/** The milliseconds without an edit before each step begins. */
const PAUSES = { grammar: 20, types: 100, tests: 400 };

const TIME_LIMIT = 120_000;

/** With its error, it makes TypeScript read every library that a check may need. */
const WARM_UP = { path: "/warm-up.gram", text: 's = "a" => (missing) ;' };

/** How long a hover waits for the types of actions, before it makes do without. */
const WAIT_FOR_TYPES = 10_000;

/** What is known of one text of a grammar. */
export interface Status {
  readonly diagnostics: readonly Diagnostic[];
  readonly tests: readonly TestResult[];
}

/** The work on one text. */
interface Run {
  readonly controller: AbortController;
  readonly lines: readonly string[];
  status: Status;
  /** Those of an earlier text, until this one's are known. */
  dependencies: readonly string[];
  types: TypeTable | undefined;
  hasTypes: Promise<unknown>;
}

/** Checks the open grammars in three steps, each in a thread of its own: the grammar, its TypeScript and its tests. */
export class Checker {
  /** Whether grammars' code may be run. */
  isTrusted = false;
  readonly #runs = new Map<string, Run>();
  readonly #grammars = new Lane<CheckApi>(threadOf("./check-worker.js"), 1000);
  readonly #types = new Lane<CheckApi>(threadOf("./check-worker.js"), 3000);
  readonly #builds = new Lane<CheckApi>(threadOf("./check-worker.js"), 3000);
  #hasLoadedTypeScript = false;
  readonly #texts: () => ReadonlyMap<string, string>;
  readonly #report: (path: string, status: Status) => void;

  /** `texts` gives the open documents by their paths. */
  constructor(texts: () => ReadonlyMap<string, string>, report: (path: string, status: Status) => void) {
    this.#texts = texts;
    this.#report = report;
  }

  /** Checks `path` again if it is open, and each open grammar that depends on it. */
  changed(path: string): void {
    for (const open of this.#texts().keys())
      if (open === path || this.#runs.get(open)?.dependencies.includes(path)) this.#start(open);
  }

  closed(path: string): void {
    this.#cancel(path);
    this.#runs.delete(path);
  }

  testsOf(path: string): readonly TestResult[] {
    return this.#runs.get(path)?.status.tests ?? [];
  }

  async typesOf(path: string): Promise<TypeTable | undefined> {
    const run = this.#runs.get(path);
    const waiting = new AbortController();
    await Promise.race([run?.hasTypes, pause(WAIT_FOR_TYPES, undefined, waiting).catch(() => {})]);
    waiting.abort();
    return run?.types;
  }

  #cancel(path: string): void {
    this.#runs.get(path)?.controller.abort();
    for (const lane of [this.#grammars, this.#types, this.#builds]) lane.cancel(path);
  }

  #start(path: string): void {
    this.#cancel(path);
    const texts = this.#texts();
    const earlier = this.#runs.get(path);
    const lines = sourceFile(path, texts.get(path) ?? "").text.split("\n");
    // What a slow step found on a line that has not changed stays until that step has run again, so that it does not flicker.
    const isUnmoved = ({ file, line }: { file: string; line: number }): boolean =>
      file !== path || lines[line - 1] === earlier?.lines[line - 1];
    const status = {
      diagnostics: earlier?.status.diagnostics.filter((each) => each.code === "type" && isUnmoved(each)) ?? [],
      tests: earlier?.status.tests.filter(({ location }) => this.isTrusted && isUnmoved(location)) ?? [],
    };
    const run: Run = {
      controller: new AbortController(),
      lines,
      status,
      dependencies: earlier?.dependencies ?? [],
      types: undefined,
      hasTypes: Promise.resolve(),
    };
    this.#runs.set(path, run);
    const checking = this.#check(path, texts, run);
    run.hasTypes = checking.catch(() => {});
    checking
      .then((hasTests) => (hasTests ? this.#test(path, texts, run) : undefined))
      .catch((error: unknown) => this.#update(path, run, { diagnostics: [failureOf(error, path)], tests: [] }));
  }

  #update(path: string, run: Run, news: Partial<Status>): void {
    if (!run.controller.signal.aborted) this.#report(path, (run.status = { ...run.status, ...news }));
  }

  /** Returns whether there are tests to run. */
  async #check(path: string, texts: ReadonlyMap<string, string>, run: Run): Promise<boolean> {
    const { signal } = run.controller;
    const step = async (lane: Lane<CheckApi>, delay: number, isFirst: boolean): Promise<Findings | undefined> => {
      await pause(delay, undefined, { signal });
      const found = await lane.call("check", [path, texts, isFirst], { key: path, timeLimit: TIME_LIMIT });
      if (!found) return undefined;
      const isFinal = !isFirst || !found.hasTypeScript;
      run.types = found.types;
      run.dependencies = [...new Set([...found.dependencies, ...(isFinal ? [] : run.dependencies)])];
      const diagnostics = [...found.diagnostics, ...(isFinal ? [] : run.status.diagnostics)];
      this.#update(path, run, { diagnostics, ...(!found.hasTests && { tests: [] }) });
      return found;
    };
    const first = await step(this.#grammars, PAUSES.grammar, true);
    // TypeScript takes seconds to load, and the first action should not have to wait for that.
    if (first && !first.hasTypeScript && !this.#hasLoadedTypeScript) {
      this.#types.call("check", [WARM_UP.path, new Map([[WARM_UP.path, WARM_UP.text]]), false]).catch(() => {});
    }
    this.#hasLoadedTypeScript ||= !!first;
    const last = first?.hasTypeScript ? await step(this.#types, PAUSES.types, false) : first;
    return !!last?.hasTests && this.isTrusted;
  }

  async #test(path: string, texts: ReadonlyMap<string, string>, run: Run): Promise<void> {
    const { signal } = run.controller;
    await pause(PAUSES.tests, undefined, { signal });
    const suite = await this.#builds.call("buildTests", [path, texts], { key: path, timeLimit: TIME_LIMIT });
    const tests = suite && (await runTests(suite, path, signal));
    if (tests) this.#update(path, run, { tests });
  }
}

function failureOf(error: unknown, file: string): Diagnostic {
  const reason = error instanceof TimedOut ? "it takes too long" : (error as Error).message;
  const message = `this grammar cannot be checked: ${reason}`;
  return { severity: "error", code: "limit", message, file, line: 1, column: 1, endLine: 1, endColumn: 1, frame: "" };
}
