import type { PrintStyle } from "./options.js";
import { PRINT_MARKS, TOKEN_TRAITS, type TokenBuffer } from "./buffer.js";
import { measureTokens, WIDTH_OF_LINE_BREAK } from "./widths.js";

/** Tells what the parser skips before a token. */
export interface GapRules {
  allowsLineBreak(token: number): boolean;
  allowsMargin(token: number, indent: string): boolean;
}

/**
 * The white space that a gap's number stands for. 0 is none and 1 a space. After those, an even number is a margin
 * alone, and an odd one a line break and a margin.
 */
export function gapText(gap: number, indent: string): string {
  return gap < 2 ? " ".repeat(gap) : (gap & 1 ? "\n" : "") + (indent || " ").repeat((gap >> 1) - 1);
}

function isLineBreakCode(code: number): boolean {
  return code === 10 || code === 13;
}

/**
 * Whether a space reads better than none between two tokens, given the characters that meet and the traits of each.
 * `mark` is the last between them that bears on it.
 */
function wantsSpace(last: number, leftTraits: number, first: number, rightTraits: number, mark: number): boolean {
  const { literal, keyword, glueLeft, glueRight, call, opens, closes } = TOKEN_TRAITS;
  if (mark === PRINT_MARKS.noSpace || last <= 32 || first <= 32) return false;
  if (mark === PRINT_MARKS.space) return true;
  if (leftTraits & opens && rightTraits & closes) return false;
  if (rightTraits & call && mark === 0 && (!(leftTraits & literal) || leftTraits & closes)) return false;
  const isUnary = mark === PRINT_MARKS.glue && !((leftTraits | rightTraits) & keyword);
  if (!isUnary && !(leftTraits & glueRight) && !(rightTraits & glueLeft)) return true;
  // Two signs that touch look like one, and may be read as one. After a dot, as in `t.*`, they do not.
  if (!(leftTraits & literal) || leftTraits & (opens | closes) || (last === 46 && first !== last)) return false;
  return isSignCode(last) && isSignCode(first);
}

function isSignCode(code: number): boolean {
  return "-+*/<>=!&|^%~?:.#".includes(String.fromCharCode(code));
}

/**
 * Decides from left to right where lines break and where spaces go, and puts the number of the gap before each token in
 * its last cell. That of `@indented` stands whatever is skipped, and is stored as its complement.
 */
export function chooseGaps(buffer: TokenBuffer, { indent, width, spaced }: PrintStyle, rules: GapRules): void {
  measureTokens(buffer);
  const { cells, length } = buffer;
  const { traits } = buffer.table;
  const { units } = buffer.memory;
  const {
    line,
    open,
    soft,
    clauses,
    clause,
    close,
    indent: deeper,
    item,
    dedent,
    fill,
    glue,
    noSpace,
    space,
  } = PRINT_MARKS;
  const { literal, glueLeft, glueRight, call, opens, closes, silent } = TOKEN_TRAITS;
  // Margins are counted in levels. Without an indent only `@indented` has any.
  const unit = indent || " ";
  const step = indent === "" ? 0 : 1;
  // The innermost brackets, list or clauses: the margin inside and outside, and 1 if each of its parts takes a line.
  let [inner, outer, broken] = [0, 0, 0];
  const blocks: number[] = [];
  // The last character so far, or -1, and the traits of its token.
  let [last, previousTraits, column, margin] = [-1, 0, 0, 0];
  // What the marks since the last token ask for: the margin of a new line or -1, and more.
  let [newLine, spacing] = [-1, 0];
  let [isForced, isAfterOpening] = [false, false];

  for (let at = 0; at < length; at += 4) {
    const id = cells[at]!;
    const own = id < 0 ? 0 : traits[id]!;
    if (own & silent) continue;
    const size = cells[at + 3]!;
    if (id === close || id === dedent || own & closes) {
      if (id >= 0) newLine = broken && !(previousTraits & opens) ? outer : -1;
      if (blocks.length > 0) {
        broken = blocks.pop()!;
        outer = blocks.pop()!;
        inner = blocks.pop()!;
      }
      if (id === dedent) newLine = inner;
    } else if (id < 0) {
      const overflows = (newLine < 0 ? column : newLine * unit.length) + size > width;
      if (id === open || id === clauses || id === deeper) {
        blocks.push(inner, outer, broken);
        outer = margin;
        if (id === clauses) inner = newLine < 0 ? margin : newLine;
        else if (id === deeper) inner = last < 0 ? 0 : margin + 1;
        broken = Number(id === open ? isAfterOpening && broken === 1 : id === deeper || overflows);
      } else if (id === noSpace || id === space) {
        spacing = id;
      } else {
        if (spacing !== noSpace && spacing !== space) spacing = id;
        if (id === item) isForced = true;
        if (id === line || id === item || (broken && (id === soft || id === clause))) newLine = inner;
        else if ((id === soft || id === fill) && overflows && size < WIDTH_OF_LINE_BREAK && newLine < 0) {
          if (column > (inner + 2 * step) * unit.length) newLine = inner + step;
        }
      }
    }
    isAfterOpening = (own & opens) !== 0;
    if (id < 0) continue;

    const start = cells[at + 1]!;
    const end = cells[at + 2]!;
    const first = start < end ? units[start]! : -1;
    const beginsLine = isLineBreakCode(first);
    if (newLine >= 0 && !isForced && !(own & closes)) {
      const isAttached = (own & (glueLeft | glueRight)) === glueLeft || spacing === noSpace || spacing === space;
      if (isAttached || beginsLine || first < 0) newLine = -1;
    }
    let gap: number;
    if (last < 0 || isLineBreakCode(last)) {
      margin = last < 0 || beginsLine ? 0 : newLine < 0 ? inner : newLine;
      if (margin > 0 && !isForced && !rules.allowsMargin(id, unit)) margin = 0;
      gap = 2 + 2 * margin;
    } else if (newLine >= 0 && (isForced || rules.allowsLineBreak(id))) {
      margin = newLine > 0 && (isForced || rules.allowsMargin(id, unit)) ? newLine : 0;
      gap = 3 + 2 * margin;
    } else if (spaced) gap = 1;
    // Most gaps are beside a comma or between two words.
    else if (own & glueLeft && !(previousTraits & literal) && spacing !== space) gap = 0;
    else if (
      spacing !== noSpace &&
      spacing !== glue &&
      !(own & (glueLeft | closes | call)) &&
      !(previousTraits & glueRight)
    )
      gap = last > 32 && first > 32 ? 1 : 0;
    else gap = wantsSpace(last, previousTraits, first, own, spacing) ? 1 : 0;
    cells[at + 3] = isForced ? ~gap : gap;
    column = (gap > 1 ? margin * unit.length : column + gap) + end - start;
    if (first >= 0) {
      last = units[end - 1]!;
      previousTraits = own;
    }
    newLine = -1;
    spacing = 0;
    isForced = false;
    if (own & opens) {
      blocks.push(inner, outer, broken);
      inner = margin + step;
      outer = margin;
      broken = Number(column + size > width);
      if (broken) newLine = inner;
    }
  }
}
