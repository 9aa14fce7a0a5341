import { codesOfText } from "../core/codes.js";
import { errorAt, Halt, type Locator } from "../core/explain.js";
import { placeIn, type Place } from "../core/frame.js";
import { ParseError } from "../core/parse-error.js";
import { runParser, type EntryRule, type ParseResult } from "../core/run.js";
import type { ParseOptions, ParserState } from "../core/state.js";
import type { StreamWindow } from "../helpers/stream-window.js";
import type { RoundLog } from "./rounds.js";

/** What the passes of one recovering parse share. The names of its fields are part of format 1. */
export interface Recovery {
  /** The errors to resume after, by offset. */
  readonly faults: Map<number, ParseError>;
  /** Those of them that ended a second pass, as no `@recover` failed there. */
  readonly leftOver: Set<number>;
  /** Set in the passes that only look for the next error. */
  rounds: RoundLog | undefined;
  /** Failures past this offset count as errors without a pass to prove it. */
  guessFrom: number;
  /** The position of the last error. */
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
    leftOver: new Set(),
    rounds: undefined,
    guessFrom: Infinity,
    lastPlace: undefined,
    lastFault: -1,
    resumedAt: -1,
    log: [],
    unused: undefined,
  };
}

/** How many times over the passes may read the text before they begin to guess, and before they stop. */
const READINGS_TO_PROVE = 20;
const MOST_READINGS = 100;

/** A shorter text may be read as much as one of this length. */
const SHORT_TEXT = 50_000;

/**
 * Parses with recovery off, so that valid input is never affected. The furthest failure of a pass is a real error,
 * and the next pass resumes after it. Those passes jump over what is settled, so a last one builds the value.
 */
export function runRecovering<Value>(
  state: ParserState,
  entry: EntryRule<Value>,
  text: string,
  options?: ParseOptions,
): ParseResult<Value> {
  const own = createRecovery();
  const recovery = Object.assign(own, { locate: locatorFor(own) });
  let result = runParser(state, entry, text, options, recovery);
  if (result.ok) return result;

  const { faults: known } = recovery;
  Object.assign(recovery, { codes: codesOfText(text) });
  const rounds: RoundLog = { loops: new Map(), stops: [], reaches: [], jumped: 0 };
  const earlier = new Map<string, unknown[]>();
  let readings = 0;
  while (!result.ok || rounds.jumped > 0) {
    const error = result.ok === false ? result.error : undefined;
    const isNew = error?.code === "syntax" && !known.has(error.offset);
    // A round that the pass jumped over may have failed as far on as the last error.
    const isDoubtful = rounds.jumped > 0 && (error?.offset ?? 0) < (rounds.stops.at(-1) ?? 0);
    if (!error || isDoubtful || !noteError(recovery, error, text) || readings > MOST_READINGS) {
      // What ends a pass that jumped may be due to the items that it left out.
      if (rounds.jumped === 0 || readings > MOST_READINGS) break;
      if (error && error.code !== "syntax") known.delete(-1);
      recovery.rounds = undefined;
    } else {
      readings += Math.max(0, error.offset - rounds.jumped) / Math.max(text.length, SHORT_TEXT);
      if (readings > READINGS_TO_PROVE) recovery.guessFrom = error.offset;
      if (isNew && error.offset < (rounds.stops.at(-1) ?? 0)) rounds.loops.clear();
      rounds.stops.push(error.offset);
      recovery.rounds = readings > READINGS_TO_PROVE ? undefined : rounds;
    }
    rounds.jumped = 0;
    rounds.reaches = [];
    recovery.lastFault = recovery.resumedAt = -1;
    recovery.unused = earlier;
    refill(earlier, recovery);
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

/** Takes in the error that ended a pass, and returns whether another pass may get further. */
function noteError({ faults, leftOver, resumedAt }: Recovery, error: ParseError, text: string): boolean {
  const { code, offset } = error;
  if (code !== "syntax") {
    faults.set(-1, error);
    return false;
  }
  // A search for the position to resume that ran off the end makes whatever is missing there no new error.
  if (resumedAt > text.length || leftOver.has(offset)) return false;
  if (faults.has(offset)) leftOver.add(offset);
  else faults.set(offset, error);
  return true;
}

/** Counts lines from the error before, and never past the error itself. */
function locatorFor(recovery: Recovery): Locator {
  return (text, offset) => {
    const known = recovery.lastPlace;
    const place = placeIn(text.slice(0, offset + 1), offset, known && known.offset <= offset ? known : undefined);
    return (recovery.lastPlace = place);
  };
}

/** Makes the results that the last pass logged or reused available to the next, in their order. */
function refill(unused: Map<string, unknown[]>, { log }: Recovery): void {
  for (const [key, results] of indexLog(log.splice(0))) unused.set(key, [...(unused.get(key) ?? []), ...results]);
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
  const isReused = !!earlier?.length;
  const result = isReused ? (earlier.pop() as Result) : code(...args);
  // A stream keeps its log; the passes of a recovery each begin a new one.
  if (!isReused || !stream) recovery?.log.push(id, position, result);
  return result;
}

/**
 * Whether `@recover` resumes after its expression, which began at `start`, failed at `at`.
 * `contested`: something else could begin at `start`. `staysPut`: it would resume at `start`.
 */
export function isFault(state: ParserState, start: number, at: number, contested: boolean, staysPut = false): boolean {
  const recovery = state.recovery as Recovery | undefined;
  recovery?.rounds?.reaches.push(at);
  if (!recovery?.unused || at < start || (at === start && !staysPut && hasResumedAt(recovery, at))) return false;
  return recovery.faults.has(at) || (at > recovery.guessFrom && !contested);
}

/** Whether a pass has failed, so that this one may resume. */
export function isRecovering(state: ParserState): boolean {
  return !!(state.recovery as Recovery | undefined)?.faults.size;
}

/** Whether the error at `at` has been dealt with by resuming right there. */
function hasResumedAt({ lastFault, resumedAt }: Recovery, at: number): boolean {
  return lastFault === at && resumedAt === at;
}

/** Whether an item that matched, and whose next token is at `next`, had gone on from there into an error. */
export function isCutShort(state: ParserState, next: number): boolean {
  const { rounds, faults } = state.recovery as Recovery;
  rounds?.reaches.push(state.furthest);
  return state.furthest > next && faults.has(state.furthest);
}

/**
 * Whether the token at `next`, after a whole item, is an error to resume after. Unless the item must be followed by
 * its `sync`, whatever follows gets the first try.
 */
export function isLeftOver(state: ParserState, next: number, precedesSync: boolean): boolean {
  const recovery = state.recovery as Recovery | undefined;
  if (!recovery?.unused || hasResumedAt(recovery, next)) return false;
  return (precedesSync ? recovery.faults : recovery.leftOver).has(next);
}

/** Notes that the parse goes on at `to` after the error at `at`. Past the end of the text, it found no such position. */
export function resumeAfter(state: ParserState, at: number, to: number): number {
  const recovery = state.recovery as Recovery | undefined;
  if (recovery) {
    recovery.lastFault = at;
    recovery.resumedAt = to;
    if (!recovery.faults.has(at)) recovery.faults.set(at, errorAt(state, at, undefined, locatorFor(recovery)));
  }
  return Math.min(to, state.text.length);
}
