import { matchRegex } from "../core/characters.js";
import type { PrintPiece, PrintRule } from "./forms.js";
import { READ_UNSURE, type PrintReader } from "./reader.js";

/** The start of the text that follows a position in the output. */
export interface PrintAhead {
  readonly text: string;
  /** Whether there is more. */
  readonly cut: boolean;
  /** What is skipped before it. */
  readonly skip: PrintRule | undefined;
  /** What may not touch it. */
  readonly word: RegExp | undefined;
  /** Its first token, and its first two. */
  readonly first: string;
  readonly opening: string;
}

export function nothingAhead(skip: PrintRule | undefined): PrintAhead {
  return { text: "", cut: false, skip, word: undefined, first: "", opening: "" };
}

/** What follows once `piece` and `gap` stand before `ahead`. Of the text, about `size` characters are kept. */
export function aheadWithPiece(piece: PrintPiece, gap: string, ahead: PrintAhead, size: number): PrintAhead {
  const { text, form, skip } = piece;
  if (text === "") return { ...ahead, text: gap + ahead.text, skip, word: gap === "" ? ahead.word : undefined };
  return {
    text: text + gap + ahead.text.slice(0, size),
    cut: ahead.cut || ahead.text.length > size,
    skip,
    word: form.kind === "literal" ? form.word : undefined,
    first: text,
    opening: `${text} ${ahead.first}`,
  };
}

/** Whether the parser, at the start of `piece` with `rest` after it, would read just that piece. */
export function pieceReadsBack(reader: PrintReader, { text, form, skip }: PrintPiece, rest: string): boolean {
  const whole = text + rest;
  const start = reader.skipped(skip, whole);
  if (start > 0 && text !== "") return false;
  if (form.kind === "literal" && !form.word) return true;
  const skipsInside = form.kind === "text" || form.kind === "custom" || form.kind === "skipTo";
  const end = reader.read(form, whole.slice(start), !skipsInside || !skip);
  return end === text.length || end === READ_UNSURE;
}

/** The white space that keeps `piece` apart from what follows: `wanted` if that does, undefined if none does. */
export function gapAfterPiece(
  reader: PrintReader,
  piece: PrintPiece,
  ahead: PrintAhead,
  wanted: string,
): string | undefined {
  const { text } = piece;
  const touchesKeyword = ahead.word && text !== "" && matchRegex(ahead.word, text, text.length - 1) >= 0;
  for (const gap of ahead.skip ? [wanted, " ", "", "\n"] : [""]) {
    if (gap === "" ? touchesKeyword : !reader.allows(ahead.skip, gap)) continue;
    if (pieceReadsBack(reader, piece, gap + ahead.text)) return gap;
  }
  return undefined;
}
