import { matchRegex } from "../core/characters.js";
import type { TokenReader } from "./reading.js";
import { quotingOf, spellingsOfValue } from "./spellings.js";
import { PRINT_MARKS, TOKEN_TRAITS, TokenBuffer } from "./buffer.js";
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

  constructor(reader: TokenReader, positions: PrintPositions, trail: PrintTrail | undefined, cells?: Int32Array) {
    super(reader.table, cells);
    this.#reader = reader;
    this.#positions = positions;
    this.trail = trail;
  }

  /** Writes a fixed token that a test before it may refuse. */
  offer(token: number): boolean {
    if (!this.#passesTests(this.table.texts[token]!)) return false;
    this.put(token);
    return true;
  }

  /** Writes `value` if it is a text that the token matches. */
  text(token: number, value: unknown): boolean {
    if (typeof value !== "string") return false;
    const { match } = this.table.rows[token]!;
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
    if (typeof value === "number" && this.#spell(String(value), value, convert, write)) return true;
    for (const text of spellingsOfValue(value)) {
      this.length = start;
      if (this.#spell(text, value, convert, write)) return true;
    }
    return false;
  }

  /** Begins a token that is written in pieces. Pass the result to `endToken`. */
  beginToken(): number {
    // The tests before it are for the whole token.
    this.put(PRINT_MARKS.deferred);
    return this.length - 3;
  }

  endToken(token: number, start: number): boolean {
    let text = "";
    for (let at = start + 3; at < this.length; at += 3) if (this.cells[at]! >= 0) text += this.textAt(at);
    this.length = start;
    return (!this.trail || this.#reader.readsBack(token, text, "")) && this.#putValue(token, text);
  }

  /** Writes as a piece what a regex or a token matches of `text` at `at`. Returns its end, or -1. */
  piece(token: number, text: string, at: number, pattern?: RegExp): number {
    const { match } = this.table.rows[token]!;
    const length = pattern ? matchRegex(pattern, text, at) - at : match ? this.#reader.read(match, text.slice(at)) : -1;
    const piece = text.slice(at, at + length);
    if (length < 0 || !this.#passesTests(piece)) return -1;
    this.putText(token, piece);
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
    if ((this.quoting !== undefined && quotingOf(text) !== this.quoting) || !this.#passesTests(text)) return false;
    this.putText(token, text);
    return true;
  }

  /** Whether the tests since the last token let `text` be the next. A spare token between them is written if need be. */
  #passesTests(text: string): boolean {
    const { cells, table } = this;
    let spare = -1;
    for (let at = this.length - 3; at >= 0 && text !== ""; at -= 3) {
      const id = cells[at]!;
      if (id < 0 && id !== PRINT_MARKS.deferred) continue;
      if (id < 0 || !(table.traits[id]! & TOKEN_TRAITS.silent)) break;
      const { forbids, requires } = table.rows[id]!;
      if (!forbids && !requires) spare = at;
      else if (forbids ? this.#reader.read(forbids, text) !== -1 : this.#reader.read(requires!, text) === -1) {
        if (spare >= 0) cells[spare] = table.rows[cells[spare]!]!.spare!;
        return spare >= 0;
      }
    }
    return true;
  }
}
