import type { Codes } from "./codes.js";

/** The UTF-16 unit at `at`, or -1 at the end. Reading past the end would make the engine slow down every read. */
export function peek(text: string, at: number): number {
  return at < text.length ? text.charCodeAt(at) : -1;
}

/** For each of the `Codes`, 1 if `pattern` matches its ASCII character. The end counts as the empty text. */
export function asciiTable(pattern: RegExp): Uint8Array {
  return new Uint8Array(256).map((_zero, code) =>
    Number(code <= 128 && pattern.test(code < 128 ? String.fromCharCode(code) : "")),
  );
}

/** The end of the match of a sticky regex at `at`, or -1. */
export function matchRegex(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** The named groups of the match of a sticky regex at `at`; its `lastIndex` is then the end. */
export function matchGroups<Groups>(pattern: RegExp, text: string, at: number): Groups | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.groups as Groups | undefined;
}

/** The end of a run of matches. A Unicode class takes stack for each character, so `pattern` matches a bounded part. */
export function matchRun(pattern: RegExp, text: string, at: number): number {
  for (pattern.lastIndex = at; pattern.test(text);) at = pattern.lastIndex;
  return at;
}

/** The place after the code point at `at`. */
export function afterCodePoint(text: string, at: number): number {
  return (text.codePointAt(at) ?? 0) > 0xffff ? at + 2 : at + 1;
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

/** The place after the line end at `at`, or -1. The end of input is a line end. */
export function afterLineEnd(text: string, at: number): number {
  const code = peek(text, at);
  if (code === 13) return peek(text, at + 1) === 10 ? at + 2 : at + 1;
  return code === 10 ? at + 1 : code < 0 ? at : -1;
}
