import { matchRegex } from "../core/characters.js";
import { gapText } from "./layout.js";
import type { TokenReader } from "./reading.js";
import { TOKEN_TRAITS, type TokenBuffer } from "./buffer.js";

/** Joins tokens with the gaps that the layout chose, or with others where the parser would misread those. */
export class TokenJoiner {
  readonly #reader: TokenReader;
  /**
   * For each token, by the next one: two bits for each of no gap, a space and a line break. 1 says that such a gap has
   * been read correctly, and 2 that nothing can be skipped there.
   */
  readonly #trusted: (Uint8Array | undefined)[] = [];

  constructor(reader: TokenReader) {
    this.#reader = reader;
  }

  /** Unless it `isCareful`, it tests each pair of tokens only until it has passed once. */
  join(buffer: TokenBuffer, indent: string, isCareful: boolean): string {
    const { cells, length } = buffer;
    const { traits } = buffer.table;
    const gaps = ["", " "];
    const chunks: string[] = [];
    let text = "";
    let left = -1;
    for (let at = 0; at < length; at += 3) {
      const id = cells[at]!;
      if (id < 0 || traits[id]! & TOKEN_TRAITS.silent) continue;
      const stored = cells[at + 2]!;
      const number = stored < 0 ? ~stored : stored;
      while (gaps.length <= number) gaps.push(gapText(gaps.length, indent));
      let gap = gaps[number]!;
      if (left >= 0 && stored >= 0) {
        const shift = number < 2 ? 2 * number : 4;
        const row = (this.#trusted[cells[left]!] ??= new Uint8Array(traits.length));
        const verdict = isCareful ? 0 : (row[id]! >> shift) & 3;
        if (verdict === 2) gap = "";
        else if (verdict === 0 && !this.#reader.skipOf(id)) {
          row[id] = 0b101010;
          gap = "";
        } else if (verdict === 0) {
          const wanted = gap;
          gap = this.#safeGap(buffer, left, at, wanted, isCareful ? this.#textAhead(buffer, at) : buffer.textAt(at));
          if (gap === wanted) row[id]! |= 1 << shift;
        }
      }
      text += gap === "" ? buffer.textAt(at) : gap + buffer.textAt(at);
      left = at;
      // Reading a string makes the engine flatten it, which frees its many pieces while they are young.
      if (text.length > 16_384 && text.charCodeAt(0) >= 0) {
        chunks.push(text);
        text = "";
      }
    }
    return chunks.length > 0 ? chunks.join("") + text : text;
  }

  /** The white space that keeps two tokens apart: `wanted` if that does. */
  #safeGap(buffer: TokenBuffer, left: number, right: number, wanted: string, ahead: string): string {
    const reader = this.#reader;
    const [text, token, next] = [buffer.textAt(left), buffer.cells[left]!, buffer.cells[right]!];
    const { word } = buffer.table.rows[next]!;
    const touchesKeyword = word && text !== "" && matchRegex(word, text, text.length - 1) >= 0;
    for (const gap of [wanted, " ", "", "\n"]) {
      if (gap === "" ? touchesKeyword : !reader.allows(next, gap.slice(0, 2))) continue;
      if (reader.readsBack(token, text, gap + ahead)) return gap;
    }
    return "";
  }

  /** The start of the text from the token at `from` on, as the layout would have it. */
  #textAhead(buffer: TokenBuffer, from: number): string {
    const { cells, table } = buffer;
    let text = buffer.textAt(from);
    for (let at = from + 3; at < buffer.length && text.length < 24; at += 3) {
      const id = cells[at]!;
      if (id < 0 || table.traits[id]! & TOKEN_TRAITS.silent) continue;
      const gap = Math.max(cells[at + 2]!, ~cells[at + 2]!);
      text += (this.#reader.skipOf(id) ? gapText(Math.min(gap, 2 + (gap & 1)), "") : "") + buffer.textAt(at);
    }
    return text;
  }
}
