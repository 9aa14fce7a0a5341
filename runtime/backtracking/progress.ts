import type { ParserState } from "../core/state.js";

/** Going back over fewer characters than this is cheaper than remembering them. Generated parsers know it too. */
export const CHECKPOINT_GAP = 64;

/** A Map holds at most 2^24 entries. */
const MOST_CHECKPOINTS = 4_000_000;

/** The checkpoints of one loop. A position leads to where a run through it began, and `~start` to that run's last. */
type Checkpoints = Map<number, number>;

/**
 * Called by the loop numbered `loop`, which began at `start`, between two rounds and about once a `CHECKPOINT_GAP`.
 * If an earlier run came through `at`, this one would go the same way, so it returns that run's last checkpoint.
 */
export function resumeLoop(state: ParserState, table: number, loop: number, start: number, at: number): number {
  const checkpoints = (state.tables[loop] ??= new Map()) as Checkpoints;
  if (checkpoints.size > MOST_CHECKPOINTS) checkpoints.clear();
  for (;;) {
    const earlier = checkpoints.get(at) ?? start;
    const last = checkpoints.get(~earlier) ?? at;
    if (last <= at) break;
    at = last;
  }
  checkpoints.set(at, start).set(~start, at);
  return noteProgress(state, table, at);
}

/** The end of the run of a class at `at`. `pass` finds it, unless `at` lies in a long run that it has found before. */
export function resumeRun(
  state: ParserState,
  table: number,
  run: number,
  pass: (codes: Uint8Array, at: number) => number,
  at: number,
): number {
  const first = Math.floor(at / CHECKPOINT_GAP) + 1;
  const known = (state.tables[run] as Map<number, { from: number; to: number }> | undefined)?.get(first);
  if (known && known.from <= at) return noteProgress(state, table, known.to);
  const to = pass(state.codes, at);
  if (to - at <= CHECKPOINT_GAP) return to;
  const runs = (state.tables[run] ??= new Map()) as Map<number, unknown>;
  const found = { from: at, to };
  for (let checkpoint = first; checkpoint * CHECKPOINT_GAP <= to; checkpoint++) runs.set(checkpoint, found);
  return noteProgress(state, table, to);
}

/** The table numbered `table` is one number: how far the long loops of the running recogniser have got. */
function noteProgress(state: ParserState, table: number, at: number): number {
  if (at > (state.tables[table] as number)) state.tables[table] = at;
  return at;
}
