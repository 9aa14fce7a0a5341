/** A position in a text. `line` and `column` count from 1. */
export interface Place {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

/** Where `offset` is in `text`, counting on from an earlier position if one is known. Lines end in LF, CRLF or CR. */
export function placeIn(text: string, offset: number, known?: Place): Place {
  const lineEnds = /\r\n?|\n/g;
  // A byte order mark takes no column.
  const column = offset > 0 && text[0] === "\ufeff" ? 0 : 1;
  known ??= { offset: 0, line: 1, column };
  let line = known.line;
  let lineStart = (lineEnds.lastIndex = known.offset) - known.column + 1;
  while (lineEnds.test(text) && lineEnds.lastIndex <= offset) {
    line++;
    lineStart = lineEnds.lastIndex;
  }
  return { offset, line, column: offset - lineStart + 1 };
}

/** `text` with the characters that a terminal would hide or obey written as escapes. */
export function printable(text: string): string {
  return text.replace(
    /(?![\t ])[\p{Cc}\p{Cs}\p{Z}\p{Bidi_C}\u200b\ufeff]/gu,
    (c) => "\\u" + c.charCodeAt(0).toString(16).padStart(4, "0"),
  );
}

/** The line around `offset`, cut to fit a terminal, above a caret. */
export function codeFrame(text: string, offset: number): string {
  // A cut may fall inside a surrogate pair; the ellipsis replaces that half.
  const before = text.substring(offset - 61, offset).replace(/.*[\r\n]/s, "");
  const after = text.slice(offset, offset + 41).replace(/[\r\n].*/s, "");
  const head = printable(before[60] ? before.replace(/^./su, "…") : before.replace(/^\ufeff/, ""));
  const tail = printable(after[40] ? after.replace(/.$/su, "…") : after);
  // Tabs stay, so that the caret lines up at any tab width.
  const padding = head
    .replace(/\p{Mn}|\p{Cf}/gu, "")
    .replace(/[\p{EPres}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3ffff}]/gu, "  ")
    .replace(/[^\t]/gu, " ");
  return `${head}${tail}\n${padding}^`;
}
