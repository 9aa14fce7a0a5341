import type { PlannedFacts } from "../analysis/facts.js";
import type { PlannedExpression } from "../model/expression.js";
import { mapRules, type PlannedGrammar } from "../model/grammar.js";
import { isBookkeeping, isTerminal, isWrapper } from "../model/kinds.js";
import { children, elementsOf, rewrite, sequenceOf } from "../model/walk.js";

/** Where `@combine` would only join adjacent pieces of the input, takes one slice of the input instead. */
export function sliceCombined(facts: PlannedFacts): PlannedGrammar {
  /** Whether the items of `node`, joined, are the text that it matched. */
  function isVerbatim(node: PlannedExpression, calls = 0): boolean {
    if (isTerminal(node)) return node.kind !== "literal" || !node.caseless;
    const areVerbatim = (): boolean => children(node).every((child) => isVerbatim(child, calls));
    if (isWrapper(node)) return node.kind === "text" || (isBookkeeping(node) && areVerbatim());
    switch (node.kind) {
      case "skipTo":
      case "lookahead":
      case "condition":
        return true;
      case "call":
        return calls < 4 && isVerbatim(facts.rule(node.rule).body, calls + 1);
      case "sequence":
      case "choice":
      case "longest":
      case "optional":
      case "repeat":
        return areVerbatim();
      case "anchor":
      case "aligned":
      case "error":
      case "anyOrder":
      case "list":
      case "indented":
      case "infix":
      case "recover":
      case "share":
      case "shared":
      case "grow":
        return false;
    }
  }

  const asText = (body: PlannedExpression): PlannedExpression => ({ kind: "text", span: body.span, body });

  function sliced(node: PlannedExpression): PlannedExpression {
    if (node.kind !== "combine") return node;
    if (isVerbatim(node.body)) return asText(node.body);
    return { ...node, body: joined(node.body) };
  }

  /** Inside `@combine`, a loop that is verbatim may yield one item. */
  function joined(node: PlannedExpression): PlannedExpression {
    if (isBookkeeping(node)) return { ...node, body: joined(node.body) };
    if (node.kind === "repeat") return isVerbatim(node) ? asText(node) : node;
    return node.kind === "sequence" ? sequenceOf(elementsOf(node).map(joined), node.span) : node;
  }

  return mapRules(facts.grammar, ({ body }) => rewrite(body, sliced));
}
