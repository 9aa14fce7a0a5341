import type { RuleId, SourceExpression } from "../model/expression.js";
import { isTerminal, isWrapper } from "../model/kinds.js";
import type { Fact } from "./fixed-point.js";

/** The cost of the cheapest way through `node`, given those of its parts. A terminal or a test costs one. */
export function cheapestCost(
  node: SourceExpression,
  of: Fact<number, SourceExpression>,
  ofCall: (rule: RuleId) => number,
): number {
  if (isTerminal(node)) return 1;
  if (isWrapper(node)) return of(node.body);
  switch (node.kind) {
    case "call":
      return ofCall(node.rule);
    case "sequence":
    case "anyOrder":
      return node.elements.reduce((sum, element) => sum + of(element), 0);
    case "choice":
    case "longest":
      return Math.min(...node.alternatives.map((each) => of(each)));
    case "optional":
      return 0;
    case "repeat":
      return node.min === 0 ? 0 : node.min * of(node.body);
    case "infix":
      return of(node.operand);
    case "error":
      return Infinity;
    case "list":
    case "indented":
    case "lookahead":
    case "recover":
      return of(node.body);
    case "anchor":
    case "aligned":
    case "condition":
    case "skipTo":
      return 1;
  }
}
