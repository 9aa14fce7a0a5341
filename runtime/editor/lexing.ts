import { afterCodePoint, matchRegex } from "../core/characters.js";
import { withProbe, type EditorCall } from "./probe.js";

// Where the parser has stopped, only the grammar's tokens are left to tell how the text goes on.

export type TokenRange = readonly [start: number, end: number];

const OPENING_BRACKETS = "([{";
const CLOSING_BRACKETS = ")]}";

/** Which kind of bracket `token` is, from 1, negated for a closing one. Otherwise 0. */
export function bracketOf(token: string): number {
  return token.length === 1 ? OPENING_BRACKETS.indexOf(token) - CLOSING_BRACKETS.indexOf(token) : 0;
}

/** Calls `take` for each token of `text` until it returns `false`. Strings and comments are passed over whole. */
export function forEachToken(call: EditorCall, text: string, take: (start: number, end: number) => boolean): void {
  const { skip, anyToken, tokens } = call.entry;
  const signs = tokens.flatMap(({ kind, text }) => (kind === "literal" && text.length > 1 ? text : []));
  const firsts = signs.map((sign) => sign[0]).join("");
  withProbe(call, text, {}, () => {
    const { codes } = call.state;
    const attempt = (match: ((at: number) => number) | undefined, at: number): number => {
      try {
        return Math.max(match ? match(at) : at, at);
      } catch {
        return at;
      }
    };
    for (let at = 0; at < text.length;) {
      let end = codes[at]! <= 32 ? at + 1 : attempt(skip, at);
      if (end === at) {
        const isWord = codes[at]! >= 48 && bracketOf(text[at]!) === 0;
        end = Math.max(attempt(anyToken, at), isWord ? matchRegex(/\w+/y, text, at) : at, afterCodePoint(text, at));
        for (const sign of firsts.includes(text[at]!) ? signs : [])
          if (text.startsWith(sign, at)) end = Math.max(end, at + sign.length);
        if (!take(at, end)) return;
      }
      at = end;
    }
  });
}

/** The first `count` tokens from `from` on. With `grouped`, a pair of brackets counts as one with all that it holds. */
export function tokensFrom(
  call: EditorCall,
  source: string,
  from: number,
  count: number,
  grouped = false,
): TokenRange[] {
  for (let size = 4000; ; size *= 4) {
    const text = source.slice(from, from + size);
    const found: [number, number][] = [];
    let depth = 0;
    forEachToken(call, text, (start, end) => {
      if (depth > 0) found[found.length - 1]![1] = from + end;
      else found.push([from + start, from + end]);
      if (grouped && end - start === 1) depth = Math.max(depth + Math.sign(bracketOf(text[start]!)), 0);
      return found.length <= count;
    });
    if (found.length > count || from + size >= source.length) return found.slice(0, count);
  }
}

/** For each kind of bracket, how many more the text opens than it closes. */
export function bracketBalance(call: EditorCall, text: string): number[] {
  const balance = [0, 0, 0, 0];
  forEachToken(call, text, (start, end) => {
    const bracket = end - start === 1 ? bracketOf(text[start]!) : 0;
    balance[Math.abs(bracket)]! += Math.sign(bracket);
    return true;
  });
  return balance;
}
