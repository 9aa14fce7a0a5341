import { builders, utils } from "prettier/doc";
import type { Doc } from "prettier";

const { breakParent, hardline, line, lineSuffix } = builders;

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;

/** Text that may have several lines, which are kept as they are. */
export function verbatim(text: string): Doc {
  return utils.replaceEndOfLine(text);
}

export function hasComment(gap: string): boolean {
  return gap.trim() !== "";
}

/** A line break, and an empty line too if `blanks` has one. */
function breakLike(blanks: string): Doc {
  return /\n.*\n/s.test(blanks) ? [hardline, hardline] : hardline;
}

/**
 * What goes between two tokens, where the source has the blanks and comments `gap`. A comment stays on its side of
 * every line break next to it, so it keeps its meaning and stays put from one run to the next.
 */
export function printGap(gap: string, usual: Doc): Doc {
  if (!hasComment(gap)) return usual;
  const parts: Doc[] = [];
  let at = 0;
  for (const { 0: comment, index } of gap.matchAll(COMMENT)) {
    const before = gap.slice(at, index);
    at = index + comment.length;
    if (before.includes("\n")) parts.push(breakLike(before), verbatim(comment.trimEnd()));
    // As a suffix, it takes no part in deciding what fits on its line.
    else if (comment.startsWith("//")) parts.push(lineSuffix([" ", comment.trimEnd()]), breakParent);
    else parts.push(" ", verbatim(comment));
  }
  const after = gap.slice(at);
  return [parts, after.includes("\n") ? breakLike(after) : usual === line ? line : " "];
}

/** The same between two declarations, which never share a line. */
export function printGapBetweenDeclarations(gap: string): Doc {
  return printGap(gap.includes("\n") ? gap : `${gap}\n`, breakLike(gap));
}
