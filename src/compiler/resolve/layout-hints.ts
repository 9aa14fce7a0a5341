import type { GapHint, SourceExpression } from "../model/expression.js";
import { sequenceOf } from "../model/walk.js";
import type { Element } from "../syntax/descant.js";
import type { Span } from "../text/source.js";

export type HintWord = GapHint | "prefer";

export const HINT_WORDS: readonly HintWord[] = ["glue", "space", "softLine", "newLine", "prefer"];

export function hintIn(element: Element): HintWord | undefined {
  const primary = element.kind === "Suffixed" && element.suffixes.length === 0 ? element.body : undefined;
  return HINT_WORDS.find((word) => primary?.kind === "Bare" && primary.name === `@${word}`);
}

/** `node` with a hint on one side. */
export function withHint(node: SourceExpression, word: HintWord, side: "before" | "after"): SourceExpression {
  return { ...node, hints: { ...node.hints, ...(word === "prefer" ? { isPreferred: true } : { [side]: word }) } };
}

/** The elements of a sequence with the hints among them put on their neighbours, so that the parser stays the same. */
export function attachHints(parts: readonly (SourceExpression | HintWord)[], span: Span): SourceExpression[] {
  const elements: SourceExpression[] = [];
  let waiting: HintWord[] = [];
  for (const part of parts) {
    if (typeof part === "string") waiting.push(part);
    else {
      elements.push(waiting.reduce((node, word) => withHint(node, word, "before"), part));
      waiting = [];
    }
  }
  if (waiting.length === 0) return elements;
  const last = elements.pop() ?? sequenceOf([], span);
  return [...elements, waiting.reduce((node, word) => withHint(node, word, "after"), last)];
}

/** `text` without a hint at its start, which is no part of an argument's name. */
export function withoutHints(text: string): string {
  return HINT_WORDS.reduce((rest, word) => (rest.startsWith(`@${word} `) ? rest.slice(word.length + 2) : rest), text);
}
