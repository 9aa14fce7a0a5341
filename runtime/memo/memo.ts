import { isolateFailures, rejoinFailures } from "../helpers/failures.js";
import { type ParserState } from "../core/state.js";

/** A rule's body. It need not take all the arguments. */
export type RuleBody<Result> = (at: number, depth: number, indent: number) => Result;

interface MemoEntry {
  readonly result: unknown;
  readonly end: number;
  readonly furthest: number;
  readonly origin: number;
}

/** A Map holds at most 2^24 entries, and old ones are seldom asked for again. */
const MAX_MEMO_ENTRIES = 4_000_000;

/** Matches `body` at most once at each position. */
export function memoised<Result>(
  state: ParserState,
  table: number,
  body: RuleBody<Result>,
  at: number,
  depth = 0,
  indent = 0,
): Result {
  const outcomes = (state.tables[table] ??= new Map()) as Map<number, MemoEntry>;
  const key = at + indent * 2 ** 31;
  const known = outcomes.get(key);
  // Outside any block, the indentation that one needs depends on where a scan began.
  if (known && (indent >= 0 || known.origin === state.origin)) {
    state.pos = known.end;
    rejoinFailures(state, known.furthest);
    return known.result as Result;
  }
  const outer = isolateFailures(state);
  const result = body(at, depth, indent);
  if (outcomes.size > MAX_MEMO_ENTRIES) outcomes.clear();
  outcomes.set(key, { result, end: state.pos, furthest: rejoinFailures(state, outer), origin: state.origin });
  return result;
}
