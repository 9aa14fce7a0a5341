import type { PrintMark, PrintPiece, PrintRule } from "./forms.js";
import { aheadWithPiece, gapAfterPiece, nothingAhead } from "./gaps.js";
import type { PrintReader } from "./reader.js";

export interface PrintStyle {
  readonly indent: string;
  readonly width: number;
  /** A space wherever one is allowed, for grammars in which tokens that touch read as something else. */
  readonly spaced: boolean;
}

/** A pair of brackets, a list or a run of clauses, while its inside is laid out. */
interface PrintBlock {
  /** Of the lines inside it, and of the line that it began on. */
  readonly inner: string;
  readonly outer: string;
  /** Whether each of its own parts takes a line. */
  readonly broken: boolean;
}

/** The white space before a piece. That of `@indented` stands whatever is skipped. */
interface PrintGap {
  readonly piece: PrintPiece;
  readonly wanted: string;
  readonly forced: boolean;
}

function bracketOfPart(part: PrintPiece | PrintMark | undefined): "open" | "close" | undefined {
  return typeof part === "object" && part.form.kind === "literal" ? part.form.bracket : undefined;
}

/** Whether a space reads better than none between two pieces. `mark` is the last between them that bears on it. */
function spaceBetweenPieces(left: PrintPiece, right: PrintPiece, mark: PrintMark | undefined): boolean {
  if (right.text === "" || /\s$/.test(left.text.slice(-1)) || /^\s/.test(right.text)) return false;
  const [before, after] = [left, right].map(({ form }) => (form.kind === "literal" ? form : undefined));
  if (before?.bracket === "open" && after?.bracket === "close") return false;
  if (after?.glue === "call" && mark === undefined && (!before || before.bracket === "close")) return false;
  const glued =
    (mark === "glue" && !before?.word && !after?.word) ||
    (before?.bracket === "open" && before.text !== "{") ||
    before?.glue === "right" ||
    before?.glue === "both" ||
    after?.glue === "left" ||
    after?.glue === "both";
  // Two signs that touch look like one, and may be read as one.
  return !glued || /^[-+*/<>=!&|^%~?:.#]{2}$/.test(left.text.slice(-1) + right.text.charAt(0));
}

/** For each part that begins a block or may break a line: how wide the block, or the stretch up to the next such part, is. */
function measurePrintParts(parts: readonly (PrintPiece | PrintMark)[]): Float64Array {
  const widths = new Float64Array(parts.length);
  type Stretch = { index: number; from: number };
  const open: (Stretch & { last?: Stretch })[] = [{ index: -1, from: 0 }];
  let offset = 0;
  const finish = (stretch: Stretch | undefined): void => {
    if (stretch && stretch.index >= 0) widths[stretch.index] = offset - stretch.from;
  };
  for (const [index, part] of parts.entries()) {
    const block = open.at(-1);
    if (part === "soft" || part === "fill" || part === "line" || part === "clause" || part === "item") {
      finish(block?.last);
      if (block) block.last = { index, from: offset };
    }
    // No line is this wide, so all the blocks around a statement break.
    if (part === "line" || part === "item") offset += 1e6;
    if (typeof part === "object") offset += part.text.length + (part.form.kind === "literal" && part.form.glue ? 0 : 1);
    if (part === "open" || part === "clauses" || bracketOfPart(part) === "open") open.push({ index, from: offset });
    else if (part === "close" || bracketOfPart(part) === "close") [block?.last, open.pop()].forEach(finish);
  }
  finish(open[0]?.last);
  return widths;
}

/** Decides from left to right where lines break and where spaces go. */
function choosePrintGaps(
  parts: readonly (PrintPiece | PrintMark)[],
  style: PrintStyle,
  reader: PrintReader,
): PrintGap[] {
  const widths = measurePrintParts(parts);
  const gaps: PrintGap[] = [];
  const blocks: PrintBlock[] = [];
  let block: PrintBlock = { inner: "", outer: "", broken: false };
  let previous: PrintPiece | undefined;
  let [column, margin] = [0, ""];
  // What the marks since the last piece ask for: the indentation of a new line, and more.
  let newLine: string | undefined;
  let forced = false;
  let spacing: PrintMark | undefined;
  const enter = (inner: string, broken: boolean): void => {
    blocks.push(block);
    block = { inner, outer: margin, broken };
  };
  const overflows = (index: number): boolean => (newLine?.length ?? column) + (widths[index] ?? 0) > style.width;

  for (const [index, part] of parts.entries()) {
    if (typeof part === "string") {
      if (part === "open") enter(block.inner, bracketOfPart(parts[index - 1]) === "open" && block.broken);
      else if (part === "clauses") enter(newLine ?? margin, overflows(index));
      else if (part === "indent") enter(previous ? margin + (style.indent || " ") : "", true);
      else if (part === "close" || part === "dedent") block = blocks.pop() ?? block;
      else spacing = part;
      forced ||= part === "item";
      const isOwn = part === "soft" || part === "clause";
      if (part === "line" || part === "item" || part === "dedent" || (isOwn && block.broken)) newLine = block.inner;
      else if ((part === "soft" || part === "fill") && (widths[index] ?? 0) < 1e6 && overflows(index)) {
        if (column > block.inner.length + 2 * style.indent.length) newLine ??= block.inner + style.indent;
      }
      continue;
    }

    const bracket = bracketOfPart(part);
    if (bracket === "close") {
      newLine = block.broken && bracketOfPart(previous) !== "open" ? block.outer : undefined;
      block = blocks.pop() ?? block;
    } else if (
      !forced &&
      (/^[\r\n]|^$/.test(part.text) || (part.form.kind === "literal" && part.form.glue === "left"))
    ) {
      newLine = undefined;
    }
    const allows = (gap: string): boolean => forced || reader.allows(part.skip, gap);
    const atLineStart = !previous || /[\r\n]/.test(previous.text.slice(-1));
    let wanted = "";
    if (atLineStart) {
      margin = previous && !/^[\r\n]/.test(part.text) ? (newLine ?? block.inner) : "";
      wanted = margin = allows(margin) ? margin : "";
    } else if (newLine !== undefined && allows("\n")) {
      margin = allows(newLine) ? newLine : "";
      wanted = `\n${margin}`;
    } else if (previous && (style.spaced || spaceBetweenPieces(previous, part, spacing))) wanted = " ";
    gaps.push({ piece: part, wanted, forced });
    column = (atLineStart || wanted.startsWith("\n") ? margin.length : column + wanted.length) + part.text.length;
    if (part.text !== "") previous = part;
    [newLine, forced, spacing] = [undefined, false, undefined];
    if (bracket === "open") {
      enter(margin + style.indent, overflows(index));
      if (block.broken) newLine = block.inner;
    }
  }
  return gaps;
}

/** The text of `parts`. Whether a token ends where it should depends on what follows, so it is joined from the end. */
export function layOutPrintParts(
  parts: readonly (PrintPiece | PrintMark)[],
  style: PrintStyle,
  reader: PrintReader,
  finalSkip: PrintRule | undefined,
): string {
  const texts: string[] = [];
  let ahead = nothingAhead(finalSkip);
  let next: Omit<PrintGap, "piece"> = { wanted: "", forced: false };
  for (const each of choosePrintGaps(parts, style, reader).reverse()) {
    const gap = next.forced ? next.wanted : (gapAfterPiece(reader, each.piece, ahead, next.wanted) ?? "");
    texts.push(gap, each.piece.text);
    ahead = aheadWithPiece(each.piece, gap, ahead, 24);
    next = each;
  }
  return texts.reverse().join("");
}
