import { FAIL, type Fail, type ParserState } from "../core/state.js";
import { isNewOutcome, keepOutcome, lastOutcome, recallOutcome } from "./last-outcome.js";

// Rules that begin with one another grow together. Each keeps its longest match at the position, and whenever that
// grows, the alternatives that begin with the rule are tried after it.

/** The longest match so far of one rule of a cycle. */
export interface CycleMatch {
  result: unknown;
  end: number;
  /** The index of the alternative that made it, which decides between matches of one length. */
  alternative: number;
  /** The end of its last match after which the alternatives have been tried. */
  tried: number;
  /** A match with many items has the first `length` of an array that it may share, and then `tail`. */
  length: number;
  tail: unknown[] | undefined;
}

/** The matches of all the rules of a cycle at one position. */
export interface Growth {
  readonly at: number;
  readonly matches: CycleMatch[];
  /** The rule whose match is being continued, or -1 at first, and that match. */
  active: number;
  seed: CycleMatch | undefined;
}

export interface Cycle {
  /** The first of its three tables. */
  readonly table: number;
  /** For each rule, whether it returns its items as an array. */
  readonly many: readonly boolean[];
  readonly grow: (growth: Growth, at: number, depth: number, indent: number) => void;
}

/** Matches the rule numbered `member`. Where its cycle is growing, the call stands for the match that is being continued. */
export function matchInCycle<Result>(
  state: ParserState,
  cycle: Cycle,
  member: number,
  at: number,
  depth = 0,
  indent = 0,
): Result | Fail {
  const growing = state.tables[cycle.table] as Growth | undefined;
  const isSeed = growing?.at === at;
  const { matches, active, seed } = isSeed ? growing : grownAt(state, cycle, at, depth, indent);
  const match = isSeed && member === active ? seed! : matches[member]!;
  const isEmpty = match.end === at;
  if (match.end < 0 || (isSeed && member !== active && (active < 0 || !isEmpty))) return FAIL;
  state.pos = match.end;
  if (!cycle.many[member]) return match.result as Result;
  // The next match extends a seed's array in place, so a long chain takes linear time.
  const items = itemsOfMatch(match);
  return (isSeed && !isEmpty ? items : items.slice()) as Result;
}

function grownAt(state: ParserState, cycle: Cycle, at: number, depth: number, indent: number): Growth {
  const last = lastOutcome(state, cycle.table + 1);
  if (!isNewOutcome(last, at))
    return recallOutcome(state, last, () => growCycle(state, cycle, at, depth, indent), at, depth, indent);
  return keepOutcome(state, last, last.frontier, at, growCycle(state, cycle, at, depth, indent), indent);
}

function growCycle(state: ParserState, cycle: Cycle, at: number, depth: number, indent: number): Growth {
  const outer = state.tables[cycle.table];
  const growth: Growth = { at, matches: cycle.many.map(noCycleMatch), active: -1, seed: undefined };
  state.tables[cycle.table] = growth;
  try {
    cycle.grow(growth, at, depth, indent);
  } finally {
    state.tables[cycle.table] = outer;
  }
  // How far it has read, for `keepOutcome`.
  state.pos = growth.seed?.end ?? at;
  return growth;
}

function noCycleMatch(): CycleMatch {
  return { result: FAIL, end: -1, alternative: 0, tried: -1, length: 0, tail: undefined };
}

function itemsOfMatch(match: CycleMatch): unknown[] {
  let items = match.result as unknown[];
  if (items.length > match.length) match.result = items = items.slice(0, match.length);
  for (const item of match.tail ?? []) items.push(item);
  match.length = items.length;
  match.tail = undefined;
  return items;
}

/** Gives the rule numbered `member` the `result` of one of its alternatives, which it keeps if that is its best. */
export function offerMatch(
  state: ParserState,
  { matches, seed }: Growth,
  member: number,
  alternative: number,
  result: unknown,
): void {
  if (result === FAIL) return;
  const end = state.pos;
  const isArray = Array.isArray(result);
  // The other alternatives must find the seed as it was.
  const tail =
    isArray && seed?.result === result && seed.length < result.length ? result.splice(seed.length) : undefined;
  let match = matches[member]!;
  if (end < match.end || (end === match.end && (alternative >= match.alternative || match.tried === end))) return;
  if (match === seed) match = matches[member] = { ...match };
  match.result = result;
  match.end = end;
  match.alternative = alternative;
  match.length = isArray ? result.length : 0;
  match.tail = tail;
}

/** Makes the shortest match that has not been continued the active one. Returns whether there is any. */
export function continueShortest(growth: Growth): boolean {
  let shortest: CycleMatch | undefined;
  for (let member = 0; member < growth.matches.length; member++) {
    const match = growth.matches[member]!;
    if (match.end === match.tried || (shortest && shortest.end <= match.end)) continue;
    shortest = match;
    growth.active = member;
  }
  if (shortest) (growth.seed = shortest).tried = shortest.end;
  return shortest !== undefined;
}
