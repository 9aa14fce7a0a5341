import { afterLineEnd, isLineStart, peek } from "../helpers/text.js";
import type { Skipper } from "../core/run.js";
import type { ParserState } from "../core/state.js";

function lineStartBefore(text: string, at: number): number {
  while (!isLineStart(text, at)) at--;
  return at;
}

function pastBlanks(text: string, at: number): number {
  while (peek(text, at) === 32 || peek(text, at) === 9) at++;
  return at;
}

/** From 0. A tab advances to the next multiple of 8. */
export function columnOf(text: string, at: number): number {
  let column = 0;
  for (let index = lineStartBefore(text, at); index < at; index++) {
    column = text.charCodeAt(index) === 9 ? (column | 7) + 1 : column + 1;
  }
  return column;
}

/** Steps over line breaks, indentation and skipped text. */
export function nextItem(text: string, at: number, skip: Skipper | undefined): number {
  for (;;) {
    const blanks = pastBlanks(text, at);
    const skipped = skip?.(blanks) ?? blanks;
    const next = Math.max(afterLineEnd(text, skipped), skipped);
    if (next === at) return at;
    at = next;
  }
}

/** Whether `item` is first on its line, given that the token before it ends at `from`. */
export function isFirstOnLine(text: string, from: number, item: number): boolean {
  let at = item;
  for (; !isLineStart(text, at); at--) {
    const code = text.charCodeAt(at - 1);
    if (at <= from && code !== 32 && code !== 9) return false;
  }
  return item < text.length;
}

/** The token that comes next once line breaks are stepped over. */
export interface NextLine {
  from: number;
  item: number;
  /** Its column, or -1 unless it is first on its line. */
  column: number;
}

/** Every block that ends at a position asks this, and every `@aligned` before them, so the last answer is kept. */
export function lineAfter(state: ParserState, table: number, at: number, skip: Skipper | undefined): NextLine {
  const line = (state.tables[table] ??= { from: -1, item: 0, column: 0 }) as NextLine;
  if (line.from === at) return line;
  const { text, codes } = state;
  let lineStart = at + 1;
  while (codes[lineStart - 1] === 10 && codes[lineStart] === 10) lineStart++;
  let item = lineStart;
  if (codes[at] === 10) while (codes[item] === 32) item++;
  // Most often only line feeds and spaces come between.
  if (codes[at] === 10 && codes[item]! > 32 && codes[item]! < 128 && (skip?.(item) ?? item) === item)
    line.column = item - lineStart;
  else {
    item = nextItem(text, at, skip);
    // An editor asks what could come at the end of the text, which may be the start of a line.
    const probe = state.recovery as { expecting?: unknown; wantsLine: boolean } | undefined;
    const isOpenEnd = item === text.length && probe?.expecting !== undefined;
    if (probe && isOpenEnd) probe.wantsLine = true;
    line.column = isFirstOnLine(isOpenEnd ? `${text}.` : text, at, item) ? columnOf(text, item) : -1;
  }
  line.from = at;
  line.item = item;
  return line;
}

/** The indentation of the line that holds the last token before `at`, or -1 if there is none. */
export function previousIndentation(state: ParserState, at: number, skip: Skipper | undefined): number {
  return nextItem(state.text, state.origin, skip) >= at ? -1 : indentationOfLastToken(state, at, skip);
}

/** Like `previousIndentation`, but it passes over the comments at the top of the text only once. */
export function indentationBefore(state: ParserState, table: number, at: number, skip: Skipper | undefined): number {
  const { text, origin } = state;
  let top = state.tables[table] as { origin: number; firstToken: number } | undefined;
  if (top?.origin !== origin) state.tables[table] = top = { origin, firstToken: nextItem(text, origin, skip) };
  return top.firstToken >= at ? -1 : indentationOfLastToken(state, at, skip);
}

function indentationOfLastToken({ text, origin }: ParserState, at: number, skip: Skipper | undefined): number {
  let line = lineStartBefore(text, at);
  const isBlank = (start: number): boolean => {
    const blanks = pastBlanks(text, start);
    const skipped = skip?.(blanks) ?? blanks;
    return skipped >= at || afterLineEnd(text, skipped) >= 0;
  };
  while (line > origin && isBlank(line)) line = lineStartBefore(text, line - 1);
  return columnOf(text, pastBlanks(text, line));
}
