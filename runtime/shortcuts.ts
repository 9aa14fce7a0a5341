import type { ParserState } from "./state.js";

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

/** An equal string that has been used as a key before, which the engine need not look up again. */
export function internKey(state: ParserState, key: string | number): string | number {
  if (typeof key === "number" || key === "" || state.text.length < 2000) return key;
  const keys = (state.keys ??= new Array<string>(512).fill(""));
  const slot = (key.length * 131 + key.charCodeAt(0) * 17 + key.charCodeAt(key.length - 1)) & 511;
  const known = keys[slot];
  return known === key ? known : (keys[slot] = key);
}
