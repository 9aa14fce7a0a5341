import type { ParserState } from "../core/state.js";

/** The dict keys seen in this parse, each with where it stood. */
interface KeyCache {
  texts: string[];
  starts: Int32Array;
}

/** The text between two positions: if possible a string that was a key before, which the engine need not hash again. */
export function keyIn(state: ParserState, start: number, end: number): string {
  const { text, codes } = state;
  if (start - state.origin < 2000) return text.slice(start, end);
  const keys = (state.keys ??= { texts: new Array(512).fill(""), starts: new Int32Array(512) }) as KeyCache;
  const slot = ((end - start) * 131 + codes[start]! * 17 + codes[end - 1]!) & 511;
  const known = keys.texts[slot]!;
  if (known.length === end - start) {
    let at = start;
    // Only for ASCII do equal codes mean equal characters.
    let seen = keys.starts[slot]!;
    while (at < end && codes[at] === codes[seen++] && codes[at]! < 128) at++;
    if (at === end) return known;
  }
  keys.starts[slot] = start;
  return (keys.texts[slot] = text.slice(start, end));
}
