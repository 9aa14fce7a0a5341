import type { Skipper } from "../core/run.js";
import { textOfUnits } from "./units.js";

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
  /** No other token is ever tried in its place. */
  readonly isSole?: true;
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
  readonly traits: number[] = [];
  hasTests = false;
  /** All the fixed texts, and where that of each row begins. One more number says where the last ends. */
  texts = "";
  readonly offsets: number[] = [0];

  /** Returns the token's number. */
  add(row: PrintToken): number {
    const { text, match, word, glue, bracket } = row;
    const { literal, keyword, glueLeft, glueRight, call, opens, closes, silent } = TOKEN_TRAITS;
    const sides = glue ? { left: glueLeft, right: glueRight, both: glueLeft | glueRight, call }[glue] : 0;
    const inside = bracket === "open" ? opens | (text === "{" ? 0 : glueRight) : bracket ? closes : 0;
    const isSilent = row.forbids ?? row.requires ?? row.spare !== undefined;
    if (isSilent) this.hasTests = true;
    this.traits.push(
      isSilent ? silent : (text !== undefined && !match ? literal : 0) | (word ? keyword : 0) | sides | inside,
    );
    this.offsets.push((this.texts += text ?? "").length);
    return this.rows.push(row) - 1;
  }
}

/** The arrays behind a buffer. They are used again, as fresh memory is slow to touch. */
export interface BufferMemory {
  cells: Int32Array;
  /** The table's texts, and then those of the value. */
  units: Uint16Array;
  /** For the finished text. */
  output: Uint16Array;
}

/** Memory costs little until it is touched, and every copy touches it, so small arrays grow by leaps. */
export function grownSize(size: number): number {
  return Math.max(2 * size, Math.min(24 * size, 2_400_000));
}

export function memoryForTable({ texts }: TokenTable): BufferMemory {
  const units = new Uint16Array(texts.length + 4096);
  for (let at = 0; at < texts.length; at++) units[at] = texts.charCodeAt(at);
  return { cells: new Int32Array(4096), units, output: new Uint16Array(4096) };
}

/**
 * Output before its layout. An entry has four cells: a token's number or a mark, the start and the end of its text in
 * `units`, and its gap. It holds no strings, since collecting a million small ones would take longer than all the rest.
 */
export class TokenBuffer {
  readonly table: TokenTable;
  readonly memory: BufferMemory;
  cells: Int32Array;
  /** The cells in use. */
  length = 0;
  #unitCount: number;

  constructor(table: TokenTable, memory: BufferMemory) {
    this.table = table;
    this.memory = memory;
    this.cells = memory.cells;
    this.#unitCount = table.texts.length;
  }

  /** Adds a token with a fixed text. */
  put(token: number): void {
    const { offsets } = this.table;
    this.add(token, offsets[token]!, offsets[token + 1]!);
  }

  add(id: number, start: number, end: number): void {
    const at = this.length;
    if (at === this.cells.length) {
      this.memory.cells = new Int32Array(grownSize(at));
      this.memory.cells.set(this.cells);
      this.cells = this.memory.cells;
    }
    const { cells } = this;
    cells[at] = id;
    cells[at + 1] = start;
    cells[at + 2] = end;
    this.length = at + 4;
  }

  /** Adds a token whose text is that of `text` from `from` to `to`. */
  putText(token: number, text: string, from = 0, to: number = text.length): void {
    const start = this.#unitCount;
    const units = this.#roomFor(to - from);
    for (let at = from, next = start; at < to; at++) units[next++] = text.charCodeAt(at);
    this.add(token, start, this.#unitCount);
  }

  /** Replaces the entries from the cell `first` on by one token with all their text. */
  fuse(token: number, first: number): void {
    const { cells, length } = this;
    const start = this.#unitCount;
    for (let at = first; at < length; at += 4) {
      if (cells[at]! < 0) continue;
      let next = this.#unitCount;
      const units = this.#roomFor(cells[at + 2]! - cells[at + 1]!);
      for (let from = cells[at + 1]!; from < cells[at + 2]!; from++) units[next++] = units[from]!;
    }
    this.length = first;
    this.add(token, start, this.#unitCount);
  }

  /** The text of the token whose entry begins at the cell `at`. */
  textAt(at: number): string {
    return textOfUnits(this.memory.units, this.cells[at + 1]!, this.cells[at + 2]!);
  }

  #roomFor(count: number): Uint16Array {
    const { memory } = this;
    if ((this.#unitCount += count) > memory.units.length) {
      const units = new Uint16Array(grownSize(this.#unitCount));
      units.set(memory.units);
      memory.units = units;
    }
    return memory.units;
  }
}
