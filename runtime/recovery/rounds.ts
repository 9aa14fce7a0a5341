import type { ParserState } from "../core/state.js";

/** The rounds of one loop that began at one position. */
interface LoopRun {
  /** The pass that last ran it. */
  pass: number;
  /** Where each round ended, and the furthest that a `@recover` in it or an earlier round got. */
  readonly rounds: [end: number, reach: number][];
  /** How many of the log's `reaches` came before its current round. */
  seen: number;
}

/** Lets a pass that only looks for the next error jump over the rounds that earlier passes have been through. */
export interface RoundLog {
  readonly loops: Map<string, LoopRun>;
  /** The offset of the error that ended each pass so far. */
  readonly stops: number[];
  /** The furthest failure of each `@recover` that this pass has tried. */
  reaches: number[];
  /** How much text this pass has jumped over. */
  jumped: number;
}

/**
 * Where a loop that began at `start` goes on after a round that ended at `end`. The first round always runs, so that
 * the loop has an item; from there it jumps to the last round that no later error can change.
 */
export function afterRound(state: ParserState, loop: number, start: number, end: number, indent = -1): number {
  const log = (state.recovery as { rounds?: RoundLog } | undefined)?.rounds;
  if (!log) return end;
  const { loops, stops, reaches } = log;
  const key = `${loop} ${start} ${indent}`;
  const run = loops.get(key) ?? { pass: stops.length, rounds: [], seen: reaches.length };
  const { rounds } = run;
  loops.set(key, run);
  if (run.pass < stops.length) {
    const stop = stops[run.pass] ?? 0;
    while (Math.max(...(rounds.at(-1) ?? [-1])) >= stop) rounds.pop();
    // The round before those may have ended just short of the error.
    rounds.pop();
    if (rounds[0]?.[0] !== end) rounds.length = 0;
    run.pass = stops.length;
    run.seen = reaches.length;
  }
  const [known, reach] = rounds.at(-1) ?? [-1, -1];
  const latest = reaches.slice(run.seen);
  run.seen = reaches.length;
  if (known < end) {
    rounds.push([end, latest.reduce((a, b) => Math.max(a, b), reach)]);
    return end;
  }
  state.furthest = Math.max(state.furthest, reach);
  reaches.push(reach);
  log.jumped += known - end;
  return known;
}
