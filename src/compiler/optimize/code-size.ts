import type { PlannedExpression } from "../model/expression.js";
import { hasAlternatives, hasElements, isTerminal, isWrapper } from "../model/kinds.js";

/** About how many lines of generated code `node` takes, apart from its children. */
export function ownLines(node: PlannedExpression): number {
  if (isTerminal(node)) return 3;
  if (isWrapper(node)) return node.kind === "drop" ? 0 : 1;
  if (hasAlternatives(node)) return 3 + 4 * node.alternatives.length;
  if (hasElements(node)) return node.kind === "anyOrder" ? 4 + 6 * node.elements.length : 0;
  switch (node.kind) {
    case "share":
    case "shared":
      return 0;
    case "anchor":
    case "aligned":
    case "error":
    case "condition":
    case "call":
      return 4;
    case "optional":
    case "repeat":
    case "lookahead":
      return 6;
    case "list":
    case "skipTo":
    case "grow":
      return 10;
    case "indented":
    case "recover":
      return 25;
    case "infix":
      return 50 + 8 * node.operators.length;
  }
}
