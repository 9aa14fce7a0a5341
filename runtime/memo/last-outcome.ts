import { FAIL, type ParserState } from "../core/state.js";
import { memoised, type RuleBody } from "./memo.js";

/**
 * A rule's last outcome, which is nearly always the one that is asked for again. A memo table costs far more, so it is
 * only used while the rule has spent too much on positions that it had passed.
 */
export interface LastOutcome {
  /** Its index in the state's tables. The memo table has the next. */
  readonly table: number;
  at: number;
  indent: number;
  origin: number;
  result: unknown;
  end: number;
  /** The furthest position at which the rule has been entered. */
  frontier: number;
  /** How much text it has read from positions before that. */
  reread: number;
}

/** How many times over a rule may read the text again. This bounds what the missing table can cost. */
const MOST_REREADINGS = 8;

export function lastOutcome(state: ParserState, table: number): LastOutcome {
  return (state.tables[table] ??= noOutcome(state, table)) as LastOutcome;
}

function noOutcome(state: ParserState, table: number): LastOutcome {
  // Recovery needs the furthest failure of each match, which only the table keeps.
  const reread = (state.recovery as { unused?: unknown } | undefined)?.unused ? 2 ** 40 : -256;
  return { table, at: -1, indent: 0, origin: 0, result: FAIL, end: 0, frontier: -1, reread };
}

/** A rule that has read less than this share of the text again keeps no outcome where it is first entered. */
const NEGLIGIBLE_REREADING = 32;

/** Whether the rule's body is to be run and its result not kept. Most rules are only tried again on unusual input. */
export function isFirstVisit(last: LastOutcome, at: number): boolean {
  if (at <= last.frontier || last.reread * NEGLIGIBLE_REREADING > at) return false;
  last.frontier = at;
  return true;
}

/** Whether the rule's body is to be run, and its result given to `keepOutcome`. Otherwise `recallOutcome` has the result. */
export function isNewOutcome(last: LastOutcome, at: number): boolean {
  return at !== last.at && last.reread <= MOST_REREADINGS * at;
}

/** `before` is what the frontier was before the body ran. */
export function keepOutcome<Result>(
  state: ParserState,
  last: LastOutcome,
  before: number,
  at: number,
  result: Result,
  indent = 0,
): Result {
  if (at <= before) {
    // A rule that builds no value returns its end, and one that failed may have read as far as anything has.
    const end = typeof result === "number" || result === FAIL ? Math.max(state.furthest, before) : state.pos;
    last.reread += 1 + Math.max(end - at, 0);
  } else if (at > last.frontier) last.frontier = at;
  last.at = at;
  last.indent = indent;
  last.origin = state.origin;
  last.result = result;
  last.end = state.pos;
  return result;
}

export function recallOutcome<Result>(
  state: ParserState,
  last: LastOutcome,
  body: RuleBody<Result>,
  at: number,
  depth = 0,
  indent = 0,
): Result {
  if (at !== last.at || indent !== last.indent || (indent < 0 && last.origin !== state.origin)) {
    return memoised(state, last.table + 1, body, at, depth, indent);
  }
  state.pos = last.end;
  return last.result as Result;
}
