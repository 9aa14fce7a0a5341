import type { Skipper } from "../core/run.js";

/** How a token wants to stand among its neighbours. */
export interface TokenSpacing {
  /** The sides on which it wants no space. `call` is the left side, after a name or a bracket. */
  readonly glue?: "left" | "right" | "both" | "call";
  readonly bracket?: "open" | "close";
  /** For a keyword: what may not touch it. */
  readonly word?: RegExp;
}

/** From a position to the end of a match there, or -1. */
export type TokenMatcher = (at: number) => number;

/** A row of a printer's table: a token, or a test of the next one. */
export interface PrintToken extends TokenSpacing {
  /** Without it, the text comes from the value. */
  readonly text?: string;
  /** What is skipped before it: `null` is nothing, and without it the grammar's usual skip holds. */
  readonly skip?: Skipper | null;
  readonly match?: TokenMatcher;
  /** The function of a `@print`, what `typeof` says of the values that it takes, and the parser of its rule. */
  readonly print?: (value: never) => string | undefined;
  readonly types?: readonly string[];
  readonly parse?: (at: number) => unknown;
  /** The next token must not begin with a match of this, or must. */
  readonly forbids?: TokenMatcher;
  readonly requires?: TokenMatcher;
  /** An optional token, which is written only where such a test would fail without it. */
  readonly spare?: number;
}

/**
 * What a buffer holds beside tokens. `open` and `close` go around a list, with `soft` between its items; `clauses` and
 * `close` around a sequence, with `clause` between its parts. `indent`, `item` and `dedent` are those of `@indented`.
 * A `fill` breaks a full line. `glue` follows a unary operator; `noSpace` and `space` are the grammar's own wishes.
 */
export const PRINT_MARKS = {
  line: -1,
  open: -2,
  soft: -3,
  clauses: -4,
  clause: -5,
  close: -6,
  indent: -7,
  item: -8,
  dedent: -9,
  fill: -10,
  glue: -11,
  noSpace: -12,
  space: -13,
  /** Stands for a part of the value that is written later. */
  deferred: -14,
} as const;

/** The bits of `TokenTable.traits`. A `silent` row has no text. */
export const TOKEN_TRAITS = {
  literal: 1,
  keyword: 2,
  glueLeft: 4,
  glueRight: 8,
  call: 16,
  opens: 32,
  closes: 64,
  silent: 128,
} as const;

/** The rows of a table, with what the layout asks of each in arrays of one type. */
export class TokenTable {
  readonly rows: PrintToken[] = [];
  readonly texts: string[] = [];
  readonly traits: number[] = [];

  /** Returns the token's number. */
  add(row: PrintToken): number {
    const { text, match, word, glue, bracket } = row;
    const { literal, keyword, glueLeft, glueRight, call, opens, closes, silent } = TOKEN_TRAITS;
    const sides = glue ? { left: glueLeft, right: glueRight, both: glueLeft | glueRight, call }[glue] : 0;
    const inside = bracket === "open" ? opens | (text === "{" ? 0 : glueRight) : bracket ? closes : 0;
    const isSilent = row.forbids ?? row.requires ?? row.spare !== undefined;
    this.traits.push(
      isSilent ? silent : (text !== undefined && !match ? literal : 0) | (word ? keyword : 0) | sides | inside,
    );
    this.texts.push(text ?? "");
    return this.rows.push(row) - 1;
  }
}

/** Output before its layout. An entry has three cells: a token's number or a mark, the index of its text, and its gap. */
export class TokenBuffer {
  readonly table: TokenTable;
  cells: Int32Array;
  /** The cells in use. */
  length = 0;
  readonly #texts: string[] = [];

  constructor(table: TokenTable, cells: Int32Array = new Int32Array(96)) {
    this.table = table;
    this.cells = cells;
  }

  /** Adds a mark, or a token with a text of its own. */
  put(id: number, textIndex = -1): void {
    const at = this.length;
    if (at === this.cells.length) this.#grow();
    this.cells[at] = id;
    this.cells[at + 1] = textIndex;
    this.length = at + 3;
  }

  putText(id: number, text: string): void {
    this.put(id, this.#texts.push(text) - 1);
  }

  /** The text of the token whose entry begins at the cell `at`. */
  textAt(at: number): string {
    const index = this.cells[at + 1]!;
    return index < 0 ? this.table.texts[this.cells[at]!]! : this.#texts[index]!;
  }

  #grow(): void {
    const cells = new Int32Array(4 * this.length);
    cells.set(this.cells);
    this.cells = cells;
  }
}
