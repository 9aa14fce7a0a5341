import { matchRegex } from "../core/characters.js";
import { codesOfText } from "../core/codes.js";
import type { Skipper } from "../core/run.js";
import { FAIL, type ParserState } from "../core/state.js";
import { TokenTable, type PrintToken, type TokenMatcher } from "./buffer.js";

/** What a `TokenReader` gives where the match ends the parse, as a failure after `@commit` does. */
export const TOKEN_ABORTED = -2;

/** Runs the parser's own functions on short texts. The caller has entered a parse. */
export class TokenReader {
  readonly table: TokenTable = new TokenTable();
  /** The readers of the tokens that another could stand in for. */
  readonly contested: readonly (TokenMatcher | undefined)[];
  /** The value from the last `parse` of a token. */
  value: unknown;
  readonly #state: ParserState;
  readonly #usualSkip: Skipper | undefined;
  readonly #spare: Uint8Array = new Uint8Array(1024);
  /** For each token, a bit for each of a line break, a space and a tab that is skipped before it, and 8 once that is known. */
  readonly #skipped: Uint8Array;

  constructor(state: ParserState, rows: readonly PrintToken[], usualSkip: Skipper | undefined) {
    this.#state = state;
    this.#usualSkip = usualSkip;
    this.contested = rows.map(({ match, isSole }) => (isSole ? undefined : match));
    this.#skipped = new Uint8Array(rows.length);
    for (const row of rows) this.table.add(row);
  }

  /** Makes `text` the one that the parser's functions read. */
  load(text: string): void {
    const state = this.#state;
    state.text = text;
    state.codes = codesOfText(text, text.length, this.#spare);
    state.skipFrom = -1;
    if (state.tables.length > 0) state.tables = [];
  }

  /** Where `match` stops at the start of `text`. */
  read(match: TokenMatcher, text: string): number {
    this.load(text);
    return this.readAt(match, 0);
  }

  /** The same at an offset into the text that is loaded. */
  readAt(match: TokenMatcher, at: number): number {
    try {
      return match(at);
    } catch {
      // The grammar's code may be given a text that it would never meet in a parse.
      this.#state.operator = undefined;
      return TOKEN_ABORTED;
    }
  }

  /** Whether the parser, at the start of `text` with `rest` after it, would read just that as the token. */
  readsBack(token: number, text: string, rest: string): boolean {
    const { match, parse, word } = this.table.rows[token]!;
    const skip = this.skipOf(token);
    const whole = text + rest;
    const start = skip ? this.read(skip, whole) : 0;
    if (start > 0 && text !== "") return false;
    if (word) return matchRegex(word, rest, 0) < 0;
    const reader: TokenMatcher | undefined = parse
      ? (at) => ((this.value = parse(at)) === FAIL ? -1 : this.#state.pos)
      : match;
    return !reader || this.read(reader, whole.slice(Math.max(start, 0))) === text.length;
  }

  allowsLineBreak(token: number): boolean {
    return (this.#skippedBefore(token) & 1) !== 0;
  }

  allowsMargin(token: number, indent: string): boolean {
    return (this.#skippedBefore(token) & (indent.charCodeAt(0) === 9 ? 4 : 2)) !== 0;
  }

  #skippedBefore(token: number): number {
    if (this.#skipped[token] === 0) {
      const skip = this.skipOf(token);
      const bits = ["\n", " ", "\t"].map((gap, index) => (skip && this.read(skip, gap) === 1 ? 1 << index : 0));
      this.#skipped[token] = bits.reduce((all, bit) => all | bit, 8);
    }
    return this.#skipped[token]!;
  }

  skipOf(token: number): Skipper | undefined {
    const { skip } = this.table.rows[token]!;
    return skip === undefined ? this.#usualSkip : (skip ?? undefined);
  }
}
