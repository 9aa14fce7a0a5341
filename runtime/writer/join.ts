import { matchRegex } from "../core/characters.js";
import { gapText } from "./layout.js";
import type { TokenReader } from "./reading.js";
import { grownSize, TOKEN_TRAITS, type TokenBuffer } from "./buffer.js";
import { textOfUnits } from "./units.js";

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
    const { cells, length, memory } = buffer;
    const { traits } = buffer.table;
    const { units } = memory;
    const unit = indent || " ";
    let { output } = memory;
    let [size, bits, left] = [0, 0, -1];
    for (let at = 0; at < length; at += 4) {
      const id = cells[at]!;
      if (id < 0 || traits[id]! & TOKEN_TRAITS.silent) continue;
      let gap = cells[at + 3]!;
      if (gap < 0) gap = ~gap;
      else if (left >= 0) {
        const shift = gap < 2 ? 2 * gap : 4;
        const verdict = isCareful ? 0 : ((this.#trusted[cells[left]!]?.[id] ?? 0) >> shift) & 3;
        if (verdict !== 1) gap = verdict === 2 ? 0 : this.#safeGap(buffer, left, at, indent, isCareful);
      }
      left = at;

      const end = cells[at + 2]!;
      const most = size + end - cells[at + 1]! + gap * unit.length;
      if (most > output.length) {
        memory.output = new Uint16Array(grownSize(most));
        memory.output.set(output);
        output = memory.output;
      }
      if (gap & 1) output[size++] = gap === 1 ? 32 : 10;
      for (let level = (gap >> 1) - 1; level > 0; level--)
        for (let index = 0; index < unit.length; index++) output[size++] = unit.charCodeAt(index);
      for (let from = cells[at + 1]!; from < end; from++) bits |= output[size++] = units[from]!;
    }
    return textOfUnits(output, 0, size, bits);
  }

  /** The gap that keeps two tokens apart: the one that the layout chose, if that does. */
  #safeGap(buffer: TokenBuffer, left: number, right: number, indent: string, isCareful: boolean): number {
    const reader = this.#reader;
    const { cells, table } = buffer;
    const [text, token, next, wanted] = [buffer.textAt(left), cells[left]!, cells[right]!, cells[right + 3]!];
    const trusted = (this.#trusted[token] ??= new Uint8Array(table.rows.length));
    if (!reader.skipOf(next)) {
      trusted[next] = 0b101010;
      return 0;
    }
    const ahead = isCareful ? this.#textAhead(buffer, right) : buffer.textAt(right);
    const { word } = table.rows[next]!;
    const touchesKeyword = word && text !== "" && matchRegex(word, text, text.length - 1) >= 0;
    const isAllowed = (gap: number): boolean =>
      gap === 1 ? reader.allowsMargin(next, " ") : gap & 1 ? reader.allowsLineBreak(next) : gap > 2 || !touchesKeyword;
    const gap = [wanted, 1, 0, 3].find(
      (each) => isAllowed(each) && reader.readsBack(token, text, gapText(each, indent) + ahead),
    );
    if (gap === wanted) trusted[next]! |= 1 << (wanted < 2 ? 2 * wanted : 4);
    return gap ?? 0;
  }

  /** The start of the text from the token at `from` on, as the layout would have it. */
  #textAhead(buffer: TokenBuffer, from: number): string {
    const { cells, table } = buffer;
    let text = buffer.textAt(from);
    for (let at = from + 4; at < buffer.length && text.length < 24; at += 4) {
      const id = cells[at]!;
      if (id < 0 || table.traits[id]! & TOKEN_TRAITS.silent) continue;
      const gap = Math.max(cells[at + 3]!, ~cells[at + 3]!);
      text += (this.#reader.skipOf(id) ? gapText(Math.min(gap, 2 + (gap & 1)), "") : "") + buffer.textAt(at);
    }
    return text;
  }
}
