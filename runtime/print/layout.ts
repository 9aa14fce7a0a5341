import { chooseGaps, gapText } from "../writer/layout.js";
import type { PrintStyle } from "../writer/options.js";
import { memoryForTable, PRINT_MARKS, TokenBuffer, TokenTable } from "../writer/buffer.js";
import type { PrintForm, PrintMark, PrintPiece, PrintRule } from "./forms.js";
import { aheadWithPiece, gapAfterPiece, nothingAhead } from "./gaps.js";
import type { PrintReader } from "./reader.js";

/** The text of `parts`. Whether a token ends where it should depends on what follows, so it is joined from the end. */
export function layOutPrintParts(
  parts: readonly (PrintPiece | PrintMark)[],
  style: PrintStyle,
  reader: PrintReader,
  finalSkip: PrintRule | undefined,
): string {
  const table = new TokenTable();
  const buffer = new TokenBuffer(table, memoryForTable(table));
  const tokens = new Map<PrintForm, number>();
  const skips: (PrintRule | undefined)[] = [];
  for (const part of parts) {
    if (typeof part === "string") {
      buffer.add(PRINT_MARKS[part], 0, 0);
      continue;
    }
    const { form, skip, text } = part;
    let token = tokens.get(form);
    if (token === undefined || skips[token] !== skip) {
      tokens.set(form, (token = buffer.table.add(form.kind === "literal" ? { ...form, skip: null } : {})));
      skips.push(skip);
    }
    buffer.putText(token, text);
  }
  chooseGaps(buffer, style, {
    allowsLineBreak: (token) => reader.allows(skips[token], "\n"),
    allowsMargin: (token, indent) => reader.allows(skips[token], indent),
  });

  const texts: string[] = [];
  let ahead = nothingAhead(finalSkip);
  let next = 0;
  for (let index = parts.length - 1; index >= 0; index--) {
    const piece = parts[index]!;
    if (typeof piece === "string") continue;
    const wanted = gapText(next < 0 ? ~next : next, style.indent);
    const gap = next < 0 ? wanted : (gapAfterPiece(reader, piece, ahead, wanted) ?? "");
    texts.push(gap, piece.text);
    ahead = aheadWithPiece(piece, gap, ahead, 24);
    next = buffer.cells[4 * index + 3]!;
  }
  return texts.reverse().join("");
}
