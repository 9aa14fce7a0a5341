import type { Report } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { SourceFile, Span } from "../text/source.js";
import { safeParse } from "./descant.js";
import { beginsDeclaration } from "./hints.js";
import { PARSE_OPTIONS, readGrammar, withBlanks, type Declaration } from "./read.js";
import { roughTokens } from "./rough-tokens.js";

export interface Reading {
  readonly declarations: readonly Declaration[];
  /** The declarations that are left out: those with a syntax error, and imports that failed. */
  readonly unread: Span[];
}

/** A file in another notation has an error in every rule, and the first few say all there is to say. */
const MOST_ERRORS = 20;

/** Reports the first error of each declaration that has any, and leaves those out. Undefined if a limit is exceeded. */
export function readTolerantly(file: SourceFile, report: Report): Reading | undefined {
  const whole = readGrammar(file, report);
  if (whole) return { declarations: whole, unread: [] };
  const unread = brokenDeclarations(file);
  const result = unread.length > 0 && safeParse(withBlanks(file.text, unread), PARSE_OPTIONS);
  if (!result || !result.ok) return undefined;
  for (const { start } of unread.slice(1)) readGrammar(file, report, start);
  return { declarations: result.value, unread };
}

/** The stretches between the declarations that are whole. */
export function brokenDeclarations(file: SourceFile): Span[] {
  const { text } = file;
  const broken: Span[] = [];
  for (let from = 0; from < text.length && text.length <= LIMITS.fileSize;) {
    const rest = text.slice(from);
    if (safeParse(rest, PARSE_OPTIONS).ok) break;
    const sound = safeParse(rest, { ...PARSE_OPTIONS, partial: true });
    if (!sound.ok) return [];
    const starts = tokenStarts(text, from + sound.end);
    const start = starts[0] ?? from + sound.end;
    from = (broken.length < MOST_ERRORS - 1 ? nextDeclaration(text, starts) : undefined) ?? text.length;
    broken.push({ file, start, end: from });
  }
  return broken;
}

/** TypeScript that is never closed would hide all after it, so there each line counts as a token. */
function tokenStarts(text: string, from: number): number[] {
  return roughTokens(text, from, text.length).flatMap(({ start, end }) =>
    end <= text.length
      ? start
      : Array.from(text.slice(start).matchAll(/^ *(?=\S)/gm), (line) => start + line.index + line[0].length),
  );
}

/**
 * The first declaration after a broken one, whose tokens begin at `starts`. This goes by the layout, and not by the
 * repairs of `parseTree`: types and code are read so loosely that a repair can make one token of many rules.
 */
function nextDeclaration(text: string, [first = 0, ...others]: readonly number[]): number | undefined {
  const beforeOnLine = (at: number): string => text.slice(Math.max(at - 200, 0), at).replace(/^[^]*\n/, "");
  const indent = beforeOnLine(first).length;
  return others.find((at, index) => {
    if (!beginsDeclaration(text, at)) return false;
    const before = beforeOnLine(at);
    return text[others[index - 1] ?? first] === ";" || (before.trim() === "" && before.length <= indent);
  });
}
