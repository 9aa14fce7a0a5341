import { matchRegex } from "../core/characters.js";
import type { TokenReader } from "./reading.js";
import { quotingOf, spellingsOfValue } from "./spellings.js";
import { PRINT_MARKS, TOKEN_TRAITS, TokenBuffer, type BufferMemory, type TokenMatcher } from "./buffer.js";
import type { PrintTrail } from "./trail.js";
import { firstPrintDifference, type PrintPositions } from "./values.js";

/**
 * The part of a printer that writes tokens. A method that returns false may leave entries behind, which whoever tries
 * another way rewinds. Without a trail it is quick, and leaves to the last check what seldom fails.
 */
export class TokenOutput extends TokenBuffer {
  readonly trail: PrintTrail | undefined;
  /** The quoting that the current value's token must have. */
  quoting: string | undefined;
  readonly #reader: TokenReader;
  readonly #positions: PrintPositions;
  readonly #contested: readonly (TokenMatcher | undefined)[];

  constructor(reader: TokenReader, positions: PrintPositions, trail: PrintTrail | undefined, memory: BufferMemory) {
    super(reader.table, memory);
    this.#reader = reader;
    this.#contested = reader.contested;
    this.#positions = positions;
    this.trail = trail;
  }

  /** Writes a fixed token that a test before it may refuse. */
  offer(token: number): boolean {
    if (this.#isTested() && !this.#passesTests(this.table.rows[token]!.text!)) return false;
    this.put(token);
    return true;
  }

  /** Writes `value` if it is a text that the token matches. A quick printer takes that for granted if nothing else could write it. */
  text(token: number, value: unknown): boolean {
    if (typeof value !== "string") return false;
    const match = this.#contested[token];
    const isRead = this.trail
      ? this.#reader.readsBack(token, value, "")
      : !match || this.#reader.read(match, value) === value.length;
    return isRead && this.#putValue(token, value);
  }

  /** Writes the text that a `@print` function gives for `value`. */
  custom(token: number, value: unknown): boolean {
    const { print, types, parse } = this.table.rows[token]!;
    if (types && !types.includes(typeof value)) return false;
    let text: unknown;
    try {
      text = print?.(value as never);
    } catch (error) {
      // The value may be meant for another alternative.
      this.trail?.thrown.set(value, error);
    }
    if (typeof text !== "string") return false;
    if (this.trail && !this.#reader.readsBack(token, text, "")) return false;
    return !(this.trail && parse && !this.equals(value, this.#reader.value)) && this.#putValue(token, text);
  }

  /** Writes, by `write`, a text of which `convert` makes `value`. */
  converted(value: unknown, convert: (text: never) => unknown, write: (out: this, text: string) => boolean): boolean {
    const start = this.length;
    if (
      typeof value === "number" &&
      convert === Number &&
      !Object.is(value, -0) &&
      value - value === 0 &&
      write(this, String(value))
    )
      return true;
    for (const text of spellingsOfValue(value)) {
      this.length = start;
      if (this.#spell(text, value, convert, write)) return true;
    }
    return false;
  }

  /** Begins a token that is written in pieces. Pass the result to `endToken`. */
  beginToken(): number {
    // The tests before it are for the whole token.
    this.add(PRINT_MARKS.deferred, -1, 0);
    return this.length - 4;
  }

  endToken(token: number, start: number): boolean {
    this.fuse(token, start);
    this.length = start;
    if (this.trail || this.#isTested()) {
      const text = this.textAt(start);
      if ((this.trail && !this.#reader.readsBack(token, text, "")) || !this.#isAccepted(text)) return false;
    }
    this.length += 4;
    return true;
  }

  /** Writes as a piece what a regex or a token matches of `text` at `at`. Returns its end, or -1. */
  piece(token: number, text: string, at: number, pattern?: RegExp): number {
    const { match } = this.table.rows[token]!;
    const length = pattern ? matchRegex(pattern, text, at) - at : match ? this.#reader.read(match, text.slice(at)) : -1;
    if (length < 0 || (this.#isTested() && !this.#passesTests(text.slice(at, at + length)))) return -1;
    this.putText(token, text, at, at + length);
    return at + length;
  }

  equals(given: unknown, parsed: unknown): boolean {
    if (Object.is(given, parsed)) return true;
    return typeof parsed === "object" && !firstPrintDifference(given, parsed, this.#positions);
  }

  #spell(
    text: string,
    value: unknown,
    convert: (text: never) => unknown,
    write: (out: this, text: string) => boolean,
  ): boolean {
    try {
      if (!this.equals(value, convert(text as never))) return false;
    } catch {
      // The function is given texts that its token would never match.
      return false;
    }
    return write(this, text);
  }

  #putValue(token: number, text: string): boolean {
    if ((this.trail || this.#isTested()) && !this.#isAccepted(text)) return false;
    this.putText(token, text);
    return true;
  }

  #isAccepted(text: string): boolean {
    return (this.quoting === undefined || quotingOf(text) === this.quoting) && this.#passesTests(text);
  }

  /** Whether a test stands after the last token. */
  #isTested(): boolean {
    const { cells, table } = this;
    let at = table.hasTests ? this.length - 4 : -1;
    while (at >= 0 && cells[at]! < 0 && cells[at] !== PRINT_MARKS.deferred) at -= 4;
    return at >= 0 && cells[at]! >= 0 && (table.traits[cells[at]!]! & TOKEN_TRAITS.silent) !== 0;
  }

  /** Whether the tests since the last token let `text` be the next. A spare token between them is written if need be. */
  #passesTests(text: string): boolean {
    const { cells, table } = this;
    let spare = -1;
    for (let at = this.length - 4; at >= 0 && text !== ""; at -= 4) {
      const id = cells[at]!;
      if (id < 0 && id !== PRINT_MARKS.deferred) continue;
      if (id < 0 || !(table.traits[id]! & TOKEN_TRAITS.silent)) break;
      const { forbids, requires } = table.rows[id]!;
      if (!forbids && !requires) spare = at;
      else if (forbids ? this.#reader.read(forbids, text) !== -1 : this.#reader.read(requires!, text) === -1) {
        const token = spare < 0 ? undefined : table.rows[cells[spare]!]?.spare;
        if (token !== undefined) cells.set([token, table.offsets[token]!, table.offsets[token + 1]!], spare);
        return spare >= 0;
      }
    }
    return true;
  }
}
