import { PRINT_MARKS, TOKEN_TRAITS, type TokenBuffer } from "./buffer.js";

/** No line is this wide, so all the brackets around a statement break. */
export const WIDTH_OF_LINE_BREAK = 1e6;

/**
 * Puts a width in the last cell of each entry that begins a block or may break a line: that of the block, or of the
 * stretch up to the next such entry. Clauses are measured only up to the first line break in them.
 */
export function measureTokens(buffer: TokenBuffer): void {
  const { cells, length } = buffer;
  const { traits } = buffer.table;
  const { line, open, soft, clauses, clause, close, item, fill } = PRINT_MARKS;
  const { glueLeft, glueRight, call, opens, closes, silent } = TOKEN_TRAITS;
  // Four numbers for each block around this one: the entry and the offset of its start, and of its last stretch.
  const outer: number[] = [];
  let [block, blockFrom, stretch, stretchFrom] = [-1, 0, -1, 0];
  // The open runs of clauses that have had no line break: an entry and an offset each.
  const unbroken: number[] = [];
  let offset = 0;

  for (let at = 0; at < length; at += 4) {
    const id = cells[at]!;
    const own = id < 0 ? 0 : traits[id]!;
    cells[at + 3] = -1;
    if (id >= 0) {
      if (!(own & silent)) offset += cells[at + 2]! - cells[at + 1]! + (own & (glueLeft | glueRight | call) ? 0 : 1);
    } else if (id === soft || id === fill || id === line || id === clause || id === item) {
      if (stretch >= 0) noteWidth(cells, stretch, offset - stretchFrom);
      stretch = at;
      stretchFrom = offset;
      if (id !== line && id !== item) continue;
      while (unbroken.length > 0) {
        const from = unbroken.pop()!;
        noteWidth(cells, unbroken.pop()!, offset - from);
      }
      offset += WIDTH_OF_LINE_BREAK;
    }
    if (id === open || id === clauses || own & opens) {
      outer.push(block, blockFrom, stretch, stretchFrom);
      if (id === clauses) unbroken.push(at, offset);
      block = at;
      blockFrom = offset;
      stretch = -1;
    } else if ((id === close || own & closes) && block >= 0) {
      if (stretch >= 0) noteWidth(cells, stretch, offset - stretchFrom);
      if (cells[block + 3]! < 0) noteWidth(cells, block, offset - blockFrom);
      if (cells[block] === clauses && unbroken.length > 0) unbroken.length -= 2;
      stretchFrom = outer.pop()!;
      stretch = outer.pop()!;
      blockFrom = outer.pop()!;
      block = outer.pop()!;
    }
  }
  if (stretch >= 0) noteWidth(cells, stretch, offset - stretchFrom);
}

function noteWidth(cells: Int32Array, at: number, width: number): void {
  cells[at + 3] = Math.min(width, WIDTH_OF_LINE_BREAK);
}
