import { Halt } from "../core/explain.js";
import type { ParserState } from "../core/state.js";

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
