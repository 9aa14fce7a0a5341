import type { ParserState } from "../core/state.js";

/** The number between two places, without a slice where a plain decimal can be computed exactly. */
export function numberIn({ text, codes }: ParserState, start: number, end: number): number {
  // With at most 15 digits, they and the power of ten are exact, and so their quotient is correctly rounded.
  if (end - start > 15 || end === start) return Number(text.slice(start, end));
  const negative = codes[start] === 45;
  let digits = 0;
  let scale = 0;
  let at = negative ? start + 1 : start;
  for (const first = at; at < end; at++) {
    const digit = (codes[at] ?? 0) - 48;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      scale *= 10;
    } else if (digit === -2 && scale === 0 && at > first) scale = 1;
    else break;
  }
  if (at < end || (negative && end - start === 1)) return Number(text.slice(start, end));
  if (scale > 1) digits /= scale;
  return negative ? -digits : digits;
}

/** The text between two places: if possible a string that was a key before, which the engine need not hash again. */
export function keyIn(state: ParserState, start: number, end: number): string {
  const { text, codes } = state;
  if (start - state.origin < 2000) return text.slice(start, end);
  const keys = (state.keys ??= { texts: new Array<string>(512).fill(""), starts: new Int32Array(512) });
  const slot = ((end - start) * 131 + (codes[start] ?? 0) * 17 + (codes[end - 1] ?? 0)) & 511;
  const known = keys.texts[slot];
  if (known?.length === end - start) {
    let at = start;
    // Only for ASCII do equal codes mean equal characters.
    let seen = keys.starts[slot] ?? 0;
    while (at < end && codes[at] === codes[seen++] && (codes[at] ?? 0) < 128) at++;
    if (at === end) return known;
  }
  keys.starts[slot] = start;
  return (keys.texts[slot] = text.slice(start, end));
}
