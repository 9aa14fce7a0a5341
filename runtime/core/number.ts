import type { ParserState } from "./state.js";

/** The number between two positions, without a slice where a plain decimal can be computed exactly. */
export function numberIn({ text, codes }: ParserState, start: number, end: number): number {
  const negative = codes[start] === 45;
  const first = negative ? start + 1 : start;
  let digits = 0;
  let scale = 0;
  let at = first;
  // With at most 15 digits, they and the power of ten are exact, and so their quotient is correctly rounded.
  if (end - start < 16) {
    for (; at < end; at++) {
      const digit = codes[at]! - 48;
      if (digit >= 0 && digit <= 9) {
        digits = digits * 10 + digit;
        scale *= 10;
      } else if (digit === -2 && scale === 0 && at > first) scale = 1;
      else break;
    }
  }
  if (at !== end || at === first) return Number(text.slice(start, end));
  if (scale > 1) digits /= scale;
  return negative ? -digits : digits;
}
