import { cheapestCost } from "../../analysis/cheapest.js";
import type { SourceFacts } from "../../analysis/facts.js";
import { leastFixedPoint, type Fact } from "../../analysis/fixed-point.js";
import type { SourceExpression } from "../../model/expression.js";

/** Sums up the cheapest way through an expression. `own` gives the cost of a node that is not just that of its parts. */
function cheapest(
  facts: SourceFacts,
  perCall: number,
  own: (node: SourceExpression) => number | undefined,
): Fact<number, SourceExpression> {
  return leastFixedPoint<number, SourceExpression>(facts.grammar, facts.calls, {
    bottom: Infinity,
    derive: (node, of, ofRule) => own(node) ?? cheapestCost(node, of, (rule) => ofRule(rule) + perCall),
  });
}

/**
 * About how many terminals the shortest text has. What asks something of the text around it counts as more than one,
 * so that `";" | &"}"` writes its `;`. Calls count a little, so that the shortest way never goes round in a circle.
 */
export function shortestLengths(facts: SourceFacts): Fact<number, SourceExpression> {
  return cheapest(facts, 1 / 1024, (node) => {
    if (node.kind === "lookahead") return node.negative ? 0 : 1.5;
    if (node.kind === "anchor" && node.at !== "lineEnd") return 1.5;
    if (node.kind === "chars" && node.min === 0) return 0;
    return node.kind === "condition" || node.kind === "skipTo" ? 0 : undefined;
  });
}

/** The fewest items that an expression yields. */
export function fewestItems(facts: SourceFacts): Fact<number, SourceExpression> {
  return cheapest(facts, 0, (node) => {
    const shape = facts.shape(node);
    if (shape === "many") return node.kind === "ungroup" ? 0 : undefined;
    return shape === "one" ? 1 : 0;
  });
}
