import type { ParserState } from "../core/state.js";

/** Matches an expression without building its value, and remembers how far its loops ran. It returns the end, or -1. */
export type Recogniser = (at: number, depth: number, indent: number) => number;

/** What one parse knows of the text that one expression reads in vain. */
interface WastedWork {
  /** An attempt has read this far and been given up. */
  until: number;
  /** The attempts left before the next is sampled, and the most that there may be. */
  countdown: number;
  interval: number;
  seed: number;
}

/** The recogniser has not run, so the expression must be matched as usual. */
export const NOT_RECOGNISED = -2;

const FIRST_INTERVAL = 16;

const LONGEST_INTERVAL = 512;

/**
 * What `recognise` finds at `at`, if an earlier attempt has read past there in vain. To learn of that, it also tries
 * a few of the other attempts, which costs the usual path no more than a count. `isLookahead`: a match is given up too.
 * Each recogniser counts in a `table` of its own, or an inner one would take all the samples. They share `progress`.
 */
export function recogniseAgain(
  state: ParserState,
  table: number,
  progress: number,
  recognise: Recogniser,
  isLookahead: boolean,
  at: number,
  depth = 0,
  indent = -1,
): number {
  const wasted = (state.tables[table] ??= nothingWasted()) as WastedWork;
  if (at >= wasted.until && --wasted.countdown > 0) return NOT_RECOGNISED;
  state.tables[progress] = -1;
  const end = tryRecogniser(recognise, at, depth, indent);
  scheduleSample(wasted, end === -1 || isLookahead ? (state.tables[progress] as number) : -1);
  return end;
}

function nothingWasted(): WastedWork {
  return { until: -1, countdown: FIRST_INTERVAL, interval: FIRST_INTERVAL, seed: 1 };
}

function tryRecogniser(recognise: Recogniser, at: number, depth: number, indent: number): number {
  try {
    return recognise(at, depth, indent);
  } catch {
    // The usual code throws the same, and first notes the brackets around it.
    return NOT_RECOGNISED;
  }
}

/** `reach` is how far the last sample read in vain, or -1. */
function scheduleSample(wasted: WastedWork, reach: number): void {
  wasted.until = Math.max(wasted.until, reach);
  if (wasted.countdown > 0) return;
  wasted.interval = reach < 0 ? Math.min(wasted.interval * 2, LONGEST_INTERVAL) : FIRST_INTERVAL;
  // Uneven steps, or input that repeats could keep its long attempts between the samples.
  wasted.seed = (wasted.seed * 75) % 65537;
  wasted.countdown = 1 + (wasted.seed % wasted.interval);
}
