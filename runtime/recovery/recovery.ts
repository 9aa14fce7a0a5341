import { errorAt, Halt } from "../core/explain.js";
import { placeIn, type Place } from "../core/frame.js";
import { ParseError } from "../core/parse-error.js";
import { runParser, type EntryRule, type ParseResult } from "../core/run.js";
import type { ParseOptions, ParserState } from "../core/state.js";
import type { StreamWindow } from "../helpers/stream-window.js";

/** What the passes of one recovering parse share. The names of its fields are part of format 1. */
export interface Recovery {
  /** The errors to resume after, by offset. */
  readonly faults: Map<number, ParseError>;
  /** Failures past this offset count as errors without a pass to prove it. */
  guessFrom: number;
  /** The position of the last guessed error. */
  lastPlace: Place | undefined;
  /** The last error that this pass resumed after, and where. */
  lastFault: number;
  resumedAt: number;
  /** The code, position and result of each run of code that uses `$context`, three items a run. */
  readonly log: unknown[];
  /** The results from the log that this pass has not reused yet, last first. */
  unused: Map<string, unknown[]> | undefined;
}

export function createRecovery(): Recovery {
  return {
    faults: new Map(),
    guessFrom: Infinity,
    lastPlace: undefined,
    lastFault: -1,
    resumedAt: -1,
    log: [],
    unused: undefined,
  };
}

const PROVEN_ERRORS = 20;

const MAX_PASSES = 100;

/**
 * Parses with recovery off, so that valid input is never affected. The furthest failure of a pass is a real error,
 * and the next pass resumes after it. To stay linear, late passes also resume where nothing else could have matched.
 */
export function runRecovering<Value>(
  state: ParserState,
  entry: EntryRule<Value>,
  text: string,
  options?: ParseOptions,
): ParseResult<Value> {
  const recovery = createRecovery();
  const { faults: known } = recovery;
  let result = runParser(state, entry, text, options, recovery);
  for (let pass = 1; !result.ok; pass++) {
    const { error } = result;
    // A search for the position to resume that ran off the end makes whatever is missing there no new error.
    const isSyntax = error.code === "syntax";
    if (isSyntax && (known.has(error.offset) || recovery.resumedAt > text.length)) break;
    known.set(isSyntax ? error.offset : -1, error);
    if (!isSyntax || pass === MAX_PASSES) break;
    if (pass >= PROVEN_ERRORS) recovery.guessFrom = error.offset;
    recovery.lastFault = recovery.resumedAt = -1;
    recovery.unused = indexLog(recovery.log);
    result = runParser(state, entry, text, options, recovery);
  }
  const errors = [...known.values()].sort((a, b) => a.offset - b.offset);
  if (!errors[0]) return result;
  const { message, code, offset, line, column, expected, found } = errors[0];
  const error = Object.assign(new ParseError(message, { code, offset, line, column, expected, found }, text), {
    errors,
  });
  return result.ok ? { ok: false, error, value: result.value } : { ok: false, error };
}

export function indexLog(log: readonly unknown[]): Map<string, unknown[]> {
  const index = new Map<string, unknown[]>();
  for (let i = log.length - 3; i >= 0; i -= 3) {
    const key = `${String(log[i])} ${String(log[i + 1])}`;
    const results = index.get(key) ?? [];
    results.push(log[i + 2]);
    index.set(key, results);
  }
  return index;
}

/** Runs code that uses `$context`, unless an earlier pass already has. */
export function runOnce<Args extends unknown[], Result>(
  state: ParserState,
  id: number,
  at: number,
  code: (...args: Args) => Result,
  ...args: Args
): Result {
  const stream = state.stream as StreamWindow | undefined;
  // What has matched so far may only be the beginning of a token.
  if (stream?.starved) throw new Halt("syntax", at, "more input is needed");
  const position = at + (stream?.base ?? 0);
  const recovery = state.recovery as Recovery | undefined;
  const earlier = recovery?.unused?.get(`${id} ${position}`);
  if (earlier?.length) return earlier.pop() as Result;
  const result = code(...args);
  recovery?.log.push(id, position, result);
  return result;
}

/**
 * Whether `@recover` resumes after its expression, which began at `start`, failed at `at`.
 * `contested`: something else could begin at `start`.
 */
export function isFault(state: ParserState, start: number, at: number, contested: boolean): boolean {
  const recovery = state.recovery as Recovery | undefined;
  if (!recovery?.unused || at < start || (at === start && at === recovery.lastFault)) return false;
  return recovery.faults.has(at) || (at > recovery.guessFrom && !contested);
}

/** Notes that the parse goes on at `to` after the error at `at`. Past the end of the text, it found no such position. */
export function resumeAfter(state: ParserState, at: number, to: number): number {
  const recovery = state.recovery as Recovery | undefined;
  if (recovery) {
    recovery.lastFault = at;
    recovery.resumedAt = to;
    const locate = (text: string, offset: number): Place => {
      const known = recovery.lastPlace;
      return (recovery.lastPlace = placeIn(text, offset, known && known.offset <= offset ? known : undefined));
    };
    if (!recovery.faults.has(at)) recovery.faults.set(at, errorAt(state, at, undefined, locate));
  }
  return Math.min(to, state.text.length);
}
