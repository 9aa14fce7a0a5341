import type { Report } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { SourceFile, Span } from "../text/source.js";
import { safeParse, type Definition, type Directive } from "./descant.js";
import { hintFor } from "./hints.js";
import { endOfToken } from "./rough-tokens.js";

export type Declaration = Definition | Directive;

export function spanIn(file: SourceFile, node: { readonly span: { start: number; end: number } }): Span {
  return { file, ...node.span };
}

/** The parser counts at most two levels for each that the user writes; the resolver holds the exact limit. */
export const PARSE_OPTIONS = { maxDepth: LIMITS.nesting * 4 };

/** The file's directives and definitions, or undefined if it cannot be read. With `from`, those from that offset on. */
export function readGrammar(file: SourceFile, report: Report, from = 0): Declaration[] | undefined {
  const at = (offset: number): Span => ({ file, start: offset, end: endOfToken(file.text, offset) });
  if (file.text.length > LIMITS.fileSize) {
    report("limit", at(0), `this file is longer than ${LIMITS.fileSize} characters`, "split it with `%import`");
    return undefined;
  }
  const text = withBlanks(file.text, [{ start: 0, end: from }]);
  const result = safeParse(text, PARSE_OPTIONS);
  if (result.ok) return result.value;

  const { error } = result;
  if (error.code === "too-deep") {
    report("limit", at(error.offset), `this is nested more than ${LIMITS.nesting} deep`, "move part of it to a rule");
  } else {
    const hint = hintFor(text, error.offset);
    const message = hint?.message ?? error.message.replace(/^\d+:\d+: /, "");
    report("syntax", at(hint?.offset ?? error.offset), message, hint?.fix);
  }
  return undefined;
}

/** `text` with spaces in place of all but the line breaks of `ranges`, which are in order. */
export function withBlanks(text: string, ranges: readonly { start: number; end: number }[]): string {
  let result = "";
  for (const { start, end } of ranges)
    result += text.slice(result.length, start) + text.slice(start, end).replace(/[^\n]/g, " ");
  return result + text.slice(result.length);
}

/** The `///` lines that stand directly before `offset`. */
export function docBefore(file: SourceFile, offset: number): string | undefined {
  const lines: string[] = [];
  for (let end = file.text.lastIndexOf("\n", offset); end > 0;) {
    const start = file.text.lastIndexOf("\n", end - 1);
    const line = file.text.slice(start + 1, end).trim();
    if (line.startsWith("///")) lines.unshift(line.replace(/^\/\/\/ ?/, ""));
    else if (!line.startsWith("//")) break;
    end = start;
  }
  const firstOnLine = file.text.slice(file.text.lastIndexOf("\n", offset) + 1, offset).trim() === "";
  return firstOnLine && lines.length > 0 ? lines.join("\n") : undefined;
}
