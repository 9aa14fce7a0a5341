import type { EditorRule } from "./probe.js";
import { walkSyntax, type SyntaxItem, type SyntaxLeaf, type TolerantTree } from "./tree.js";

/** What `highlight` can tell from the terminals alone. */
export type InferredHighlight =
  "keyword" | "string" | "number" | "comment" | "operator" | "punctuation" | "variable" | "invalid";

export interface HighlightRange<Type extends string = InferredHighlight> {
  start: number;
  end: number;
  type: Type;
}

function highlightOfToken({ terminal }: SyntaxLeaf, text: string): InferredHighlight {
  if (/^(?:[()[\]{},;:.]|["'`]+$)$/.test(text) && (terminal === "literal" || text.length === 1)) return "punctuation";
  if (/^[+-]?\.?\d/.test(text)) return "number";
  const hasLetter = /[A-Za-z\xc0-\u1fff\u3040-\ud7ff]/.test(text);
  if (terminal === "literal") return hasLetter ? "keyword" : "operator";
  if (/^\w{0,3}["'`]/.test(text)) return "string";
  return hasLetter || /\w/.test(text) ? "variable" : "operator";
}

/** It uses `tree` up. */
export function highlightSyntax<Type extends string>(
  tree: TolerantTree,
  text: string,
  { highlights }: EditorRule,
): HighlightRange<Type>[] {
  const typeOfRule = new Map(highlights);
  const ranges: HighlightRange<string>[] = [];
  const given: string[] = [];
  const typeOf = ({ rule }: SyntaxItem): string | undefined => (rule === undefined ? undefined : typeOfRule.get(rule));
  walkSyntax(tree, {
    enter(item) {
      const own = typeOf(item);
      if (own) given.push(own);
      if (item.kind === "rule" || item.kind === "space" || item.kind === "missing") return;
      const { start, end, kind } = item;
      const token = kind === "token" ? text.slice(start, end) : "";
      if (kind !== "token") ranges.push({ start, end, type: kind === "error" ? "invalid" : "comment" });
      else if (token.trim() !== "")
        ranges.push({ start, end, type: given[given.length - 1] ?? highlightOfToken(item, token) });
    },
    leave(item) {
      if (typeOf(item)) given.pop();
      // Garbage that dies young costs little.
      if (item.kind === "rule") item.children = [];
    },
  });
  return ranges as HighlightRange<Type>[];
}
