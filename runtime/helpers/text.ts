import type { Codes } from "../core/codes.js";

/** The UTF-16 unit at `at`, or -1 at the end. Reading past the end would make the engine slow down every read. */
export function peek(text: string, at: number): number {
  return at < text.length ? text.charCodeAt(at) : -1;
}

/** The named groups of the match of a sticky regex at `at`; its `lastIndex` is then the end. */
export function matchGroups<Groups>(pattern: RegExp, text: string, at: number): Groups | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.groups as Groups | undefined;
}

/** Whether `word`, which is ASCII in lower case, stands at `at` in any case. */
export function startsWithFolded(codes: Codes, word: string, at: number): boolean {
  for (let index = 0; index < word.length; index++) {
    const code = codes[at + index] ?? 128;
    const folded = code < 65 ? code : code <= 90 ? code + 32 : code === 129 ? 115 : code === 130 ? 107 : code;
    if (folded !== word.charCodeAt(index)) return false;
  }
  return true;
}

export function isLineStart(text: string, at: number): boolean {
  if (at === 0) return true;
  const before = text.charCodeAt(at - 1);
  return before === 10 || (before === 13 && peek(text, at) !== 10) || (before === 0xfeff && at === 1);
}

/** The position after the line end at `at`, or -1. The end of input is a line end. */
export function afterLineEnd(text: string, at: number): number {
  const code = peek(text, at);
  if (code === 13) return peek(text, at + 1) === 10 ? at + 2 : at + 1;
  return code === 10 ? at + 1 : code < 0 ? at : -1;
}
