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

/** The file's directives and definitions, or undefined if it cannot be read. */
export function readGrammar(file: SourceFile, report: Report): Declaration[] | undefined {
  const at = (offset: number): Span => ({ file, start: offset, end: endOfToken(file.text, offset) });
  if (file.text.length > LIMITS.fileSize) {
    report("limit", at(0), `this file is longer than ${LIMITS.fileSize} characters`, "split it with `%import`");
    return undefined;
  }
  // The parser counts at most two levels for each that the user writes; the resolver holds the exact limit.
  const result = safeParse(file.text, { maxDepth: LIMITS.nesting * 4 });
  if (result.ok) return result.value;

  const { error } = result;
  if (error.code === "too-deep") {
    report("limit", at(error.offset), `this is nested more than ${LIMITS.nesting} deep`, "move part of it to a rule");
  } else {
    const hint = hintFor(file.text, error.offset);
    const message = hint?.message ?? error.message.replace(/^\d+:\d+: /, "");
    report("syntax", at(hint?.offset ?? error.offset), message, hint?.fix);
  }
  return undefined;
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
