import type { Facts } from "../analysis/facts.js";
import type { Expression } from "../model/expression.js";
import { mapRules, type Grammar } from "../model/grammar.js";
import { children, elementsOf, rewrite, sequenceOf } from "../model/walk.js";

/** Where `@combine` would join the very pieces of the text, takes them as one slice. */
export function sliceCombined(facts: Facts): Grammar {
  /** Whether the tokens of `node`, joined, are the text that it matched. */
  function isVerbatim(node: Expression, calls = 0): boolean {
    switch (node.kind) {
      case "literal":
        return !node.caseless;
      case "chars":
      case "regex":
      case "same":
      case "skipTo":
      case "text":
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
      case "expect":
      case "bracket":
        return children(node).every((child) => isVerbatim(child, calls));
      default:
        return false;
    }
  }

  const asText = (body: Expression): Expression => ({ kind: "text", span: body.span, body });

  function sliced(node: Expression): Expression {
    if (node.kind !== "combine") return node;
    if (isVerbatim(node.body)) return asText(node.body);
    return { ...node, body: joined(node.body) };
  }

  /** Inside `@combine`, a loop that is verbatim may become one token. */
  function joined(node: Expression): Expression {
    if (node.kind === "expect" || node.kind === "bracket") return { ...node, body: joined(node.body) };
    if (node.kind === "repeat") return isVerbatim(node) ? asText(node) : node;
    return node.kind === "sequence" ? sequenceOf(elementsOf(node).map(joined), node.span) : node;
  }

  return mapRules(facts.grammar, ({ body }) => rewrite(body, sliced));
}
