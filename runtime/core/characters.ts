/** For each of the `Codes`, 1 if `pattern` matches its ASCII character. The end counts as the empty text. */
export function asciiTable(pattern: RegExp): Uint8Array {
  const table = new Uint8Array(256);
  for (let code = 0; code <= 128; code++) {
    table[code] = +pattern.test(code < 128 ? String.fromCharCode(code) : "");
  }
  return table;
}

/** The end of the match of a sticky regex at `at`, or -1. */
export function matchRegex(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** The end of a run of matches. A Unicode class takes stack for each character, so `pattern` matches a bounded part. */
export function matchRun(pattern: RegExp, text: string, at: number): number {
  for (pattern.lastIndex = at; pattern.test(text);) at = pattern.lastIndex;
  return at;
}

/** The position after the code point at `at`. */
export function afterCodePoint(text: string, at: number): number {
  return (text.codePointAt(at) ?? 0) > 0xffff ? at + 2 : at + 1;
}
