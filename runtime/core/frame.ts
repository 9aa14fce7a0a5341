/** A position in a text. `line` and `column` count from 1. */
export interface Place {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

/** Where `offset` is in `text`, counting on from an earlier position if one is known. Lines end in LF, CRLF or CR. */
export function placeIn(text: string, offset: number, known?: Place): Place {
  // A byte order mark takes no column.
  const column = offset > 0 && text[0] === "\ufeff" ? 0 : 1;
  const from = known?.offset ?? 0;
  let line = known?.line ?? 1;
  let lineStart = from - (known?.column ?? column) + 1;
  const [part, ends] = [text.slice(from, offset + 1), /\r\n?|\n/g];
  for (; ends.test(part) && from + ends.lastIndex <= offset; line++) lineStart = from + ends.lastIndex;
  return { offset, line, column: offset - lineStart + 1 };
}

/** A function from an offset in `text` to its line and column, as a `ParseError` has them. It reads `text` once. */
export function createLocator(text: string): (offset: number) => Place {
  const known: (Place | undefined)[] = [undefined];
  return (offset) => {
    const at = Math.max(0, Math.min(offset, text.length));
    for (let i = known.length; i <= at >> 8; i++) known.push(placeIn(text, i << 8, known[i - 1]));
    return placeIn(text, at, known[at >> 8]);
  };
}

/** For patterns with Unicode properties: as literals, they would take milliseconds whenever the module loads. */
const everyMatchOf = (source: string): RegExp => new RegExp(source, "gu");

/** `text` with the characters that a terminal would hide or obey written as escapes. */
export function printable(text: string): string {
  const hidden = String.raw`(?![\t ])[\p{Cc}\p{Cs}\p{Z}\p{Bidi_C}\u200b\ufeff]`;
  const hex = (c: string) => c.charCodeAt(0).toString(16).padStart(4, "0");
  return text.replace(everyMatchOf(hidden), (c) => `\\u${hex(c)}`);
}

/** The line around `offset`, cut to fit a terminal, above a caret. */
export function codeFrame(text: string, offset: number): string {
  // A cut may fall inside a surrogate pair; the ellipsis replaces that half.
  const before = text.substring(offset - 61, offset).replace(/.*[\r\n]/s, "");
  const after = text.slice(offset, offset + 41).replace(/[\r\n].*/s, "");
  const head = printable(before[60] ? before.replace(/^./su, "…") : before.replace(/^\ufeff/, ""));
  const tail = printable(after[40] ? after.replace(/.$/su, "…") : after);
  // Tabs stay, so that the caret lines up at any tab width.
  const wide = String.raw`[\p{EPres}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3ffff}]`;
  const padding = head
    .replace(everyMatchOf("\\p{Mn}|\\p{Cf}"), "")
    .replace(everyMatchOf(wide), "  ")
    .replace(/[^\t]/gu, " ");
  return `${head}${tail}\n${padding}^`;
}
