/** One grammar file's text, without a byte-order mark and with LF line ends. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

/** A range of a grammar file, in UTF-16 offsets. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

/** Normalises `text` so that the way a file was saved never changes what is generated from it. */
export function sourceFile(path: string, text: string): SourceFile {
  return { path, text: text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n") };
}

export function textOf(span: Span): string {
  return span.file.text.slice(span.start, span.end);
}

/** The span's text on one line, cut short enough to quote in a message. */
export function excerpt(span: Span, limit?: number): string {
  return abridge(textOf(span), limit);
}

export function abridge(text: string, limit = 40): string {
  const characters = [...text.replace(/\s*\n\s*/g, " ")];
  return characters.length > limit ? `${characters.slice(0, limit - 1).join("")}…` : characters.join("");
}

const lineStartsByFile = new WeakMap<SourceFile, number[]>();

/** Where `offset` is; both count from 1. */
export function lineAndColumn(file: SourceFile, offset: number): { line: number; column: number } {
  let starts = lineStartsByFile.get(file);
  if (!starts) {
    starts = [0, ...Array.from(file.text.matchAll(/\n/g), (match) => match.index + 1)];
    lineStartsByFile.set(file, starts);
  }
  let index = 0;
  for (let step = 2 ** Math.floor(Math.log2(starts.length)); step >= 1; step /= 2) {
    if ((starts[index + step] ?? Infinity) <= offset) index += step;
  }
  return { line: index + 1, column: offset - (starts[index] ?? 0) + 1 };
}

/** Whether `inner` begins inside `outer`. */
export function contains(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.start < outer.end;
}

/**
 * A range of a file as editors show it: lines and columns from 1, in UTF-16 units. The end is just past its last
 * character.
 */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function locationOf({ file, start, end }: Span): Location {
  const last = lineAndColumn(file, Math.max(start, end));
  return { file: file.path, ...lineAndColumn(file, start), endLine: last.line, endColumn: last.column };
}
