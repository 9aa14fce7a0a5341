import type { Facts } from "../../analysis/facts.js";
import { leastFixedPoint, type Fact } from "../../analysis/fixed-point.js";
import type { Expression } from "../../model/expression.js";

/** Sums up the cheapest way through an expression. `own` gives the cost of a node that is not just that of its parts. */
function cheapest(facts: Facts, perCall: number, own: (node: Expression) => number | undefined): Fact<number> {
  return leastFixedPoint<number>(facts.grammar, facts.calls, {
    bottom: Infinity,
    derive(node, of, ofRule) {
      const cost = own(node);
      if (cost !== undefined) return cost;
      switch (node.kind) {
        case "call":
          return ofRule(node.rule) + perCall;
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
        default:
          return "body" in node ? of(node.body) : 1;
      }
    },
  });
}

/**
 * About how many terminals the shortest text has. What asks something of the text around it counts as more than one,
 * so that `";" | &"}"` writes its `;`. Calls count a little, so that the shortest way never goes round in a circle.
 */
export function shortestLengths(facts: Facts): Fact<number> {
  return cheapest(facts, 1 / 1024, (node) => {
    if (node.kind === "lookahead") return node.negative ? 0 : 1.5;
    if (node.kind === "anchor" && node.at !== "lineEnd") return 1.5;
    if (node.kind === "chars" && node.min === 0) return 0;
    return node.kind === "condition" || node.kind === "skipTo" ? 0 : undefined;
  });
}

/** The fewest tokens that an expression yields. */
export function fewestItems(facts: Facts): Fact<number> {
  return cheapest(facts, 0, (node) => {
    const shape = facts.shape(node);
    if (shape === "many") return node.kind === "ungroup" ? 0 : undefined;
    return shape === "one" ? 1 : 0;
  });
}
