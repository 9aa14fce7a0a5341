import {
  SemanticTokensBuilder,
  SemanticTokenTypes,
  type SemanticTokens,
  type SemanticTokensOptions,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Highlight } from "../tools/language/highlight.js";

const TYPES: string[] = [...new Set([...Object.values(SemanticTokenTypes), "label", "punctuation", "invalid"])];

export const SEMANTIC_TOKENS: SemanticTokensOptions = {
  full: true,
  legend: { tokenTypes: TYPES, tokenModifiers: ["declaration"] },
};

/** `ranges` are in order. One with several lines becomes a token a line, as few clients take more. */
export function encodeTokens(
  ranges: readonly Highlight[],
  text: string,
  positionAt: TextDocument["positionAt"],
): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const { start, end, type, isDefinition } of ranges) {
    for (const { 0: part, index } of text.slice(start, end).matchAll(/[^\r\n]+/g)) {
      const { line, character } = positionAt(start + index);
      builder.push(line, character, part.length, TYPES.indexOf(type), isDefinition ? 1 : 0);
    }
  }
  return { data: builder.build().data };
}
