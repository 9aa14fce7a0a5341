import { printable } from "../core/frame.js";
import { closestWord } from "../core/spelling.js";
import type { MessageDraft, ParserState } from "../core/state.js";

/** Before a long list is cut, puts near misses first, and then what closes an open construct. */
export function rankExpected({ listed, offset }: MessageDraft, { text, grammar }: ParserState): void {
  if (listed.length <= 10) return;
  // A misspelt keyword is often taken for a name, so that the error comes one word later.
  const before = /([\w\x80-\uffff-]+)\s*$/.exec(text.substring(offset - 40, offset))?.[1] ?? "";
  const ahead = /^[\w\x80-\uffff-]*/.exec(text.slice(offset, offset + 40))?.[0] ?? "";
  const words = listed.flatMap((item) => /^"(.{2,})"$/.exec(item)?.[1] ?? []);
  const nearMisses = [ahead, before].map((word) => `"${closestWord(word, words) ?? ""}"`);
  const first = [...nearMisses, ...(grammar.closers ?? [])].filter((item) => listed.includes(item));
  listed.splice(0, listed.length, ...new Set([...first, ...listed]));
}

/**
 * Where strings may span lines, one that lacks its closing quote ends at the next opening quote, and the error comes
 * much later. If the text has an odd number of quotes, this blames the last line up to the error that has too.
 */
export function findOpenQuote(draft: MessageDraft, state: ParserState): void {
  const { offset } = draft;
  const { text, grammar, stream } = state;
  // This reads the whole text, which a stream does not have, and which is too much for each of many errors.
  if (stream || ((state.recovery as { faults?: Map<number, unknown> } | undefined)?.faults?.size ?? 0) > 20) return;
  for (const quote of grammar.quotes ?? []) {
    // Only a string that has run on explains the error: one that ends on the error's line, or never.
    const lineStart = text.lastIndexOf("\n", offset - 1) + 1;
    const line = text.slice(lineStart, offset);
    if (draft.opener !== quote && line.lastIndexOf(quote) <= line.lastIndexOf("\r")) continue;
    let [count, inLine, last, blamed] = [0, 0, -1, -1];
    const [mark, backslash] = [quote.charCodeAt(0), 92];
    for (let at = 0; at <= text.length; at++) {
      const code = at < text.length ? text.charCodeAt(at) : 10;
      if (code === backslash && (text[at + 1] === quote || text[at + 1] === "\\")) at++;
      else if (code === mark) {
        count++;
        inLine++;
        last = at;
      } else if (code === 10 || code === 13) {
        if (inLine % 2 === 1 && at <= offset) blamed = last;
        inLine = 0;
      }
    }
    if (count % 2 === 1 && blamed >= 0) [draft.opener, draft.openedAt] = [quote, blamed];
  }
}

/** A keyword that is there but goes on, as `zone` does in `zone-file`, is not all that was found. */
export function showWholeWord(draft: MessageDraft, { text }: ParserState): void {
  if (!draft.listed.some((item) => item.toLowerCase() === draft.found.toLowerCase())) return;
  const word = /^\S[^\s"'(),;[\]{}]{0,39}/u.exec(text.slice(draft.offset))?.[0];
  if (word) draft.found = printable(JSON.stringify(word));
}

/** Names the mark before a `@skipTo` that never found its target. */
export function findOpenSkip(draft: MessageDraft, state: ParserState): void {
  const isSkipping = state.openUntil === draft.offset && draft.listed.some((item) => item.startsWith("text up to "));
  if (isSkipping) [draft.opener, draft.openedAt] = [state.opener, state.openedAt];
}
