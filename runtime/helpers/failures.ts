import { Halt } from "../core/explain.js";
import { printable } from "../core/frame.js";
import { fail, type Expectation, type ParserState } from "../core/state.js";

/** The `$fail` of an action whose match begins at `at`. */
export function failFrom(at: number): (message: string) => never {
  return (message) => {
    throw new Halt("action", at, message || "rejected");
  };
}

/** Rethrows all but a failure after `@commit`. */
export function catchCommit(thrown: unknown): void {
  if (!(thrown instanceof Halt) || thrown.reason) throw thrown;
}

/** Starts to track the furthest failure of one expression apart. Pass the result to `rejoinFailures`. */
export function isolateFailures(state: ParserState): number {
  const outer = state.furthest;
  if ((state.recovery as { unused?: unknown } | undefined)?.unused) state.furthest = -1;
  return outer;
}

/** Returns the furthest failure since `isolateFailures`. */
export function rejoinFailures(state: ParserState, outer: number): number {
  const inner = state.furthest;
  if (outer > inner) state.furthest = outer;
  return inner;
}

/** Records that `@same` did not find `earlier` at `at`. The text becomes the expectation numbered `id`. */
export function failToRepeat(state: ParserState, at: number, id: number, earlier: string | undefined): void {
  const before = state.failedAt[id];
  fail(state, at, id);
  if (state.failedAt[id] === before) return;
  const isShort = earlier !== undefined && earlier.length <= 80;
  (state.grammar.expected as Expectation[][])[id] = [
    isShort ? printable(JSON.stringify(earlier)) : "the same text as before",
  ];
}

/** What to throw for what a regex threw at `at`: on millions of characters, the engine's own stack can run out. */
export function regexFailure(thrown: unknown, pattern: RegExp, text: string, at: number): unknown {
  if (text.length - at < 100_000) return thrown;
  // If it is the call stack that has run out, this throws too.
  pattern.test("");
  return new Halt("too-large", at, "this token is too long for the regex that reads it");
}

/** `matchRegex`, for a pattern with a repetition. */
export function matchLongRegex(pattern: RegExp, text: string, at: number): number {
  try {
    pattern.lastIndex = at;
    return pattern.test(text) ? pattern.lastIndex : -1;
  } catch (thrown) {
    throw regexFailure(thrown, pattern, text, at);
  }
}
