import { cheapestCost } from "../../compiler/analysis/cheapest.js";
import type { SourceFacts } from "../../compiler/analysis/facts.js";
import { leastFixedPoint, type Fact } from "../../compiler/analysis/fixed-point.js";
import type { SourceExpression } from "../../compiler/model/expression.js";
import { hasAlternatives } from "../../compiler/model/kinds.js";
import { children } from "../../compiler/model/walk.js";
import type { Random } from "./random.js";

/** The parts of a grammar that a sample may or may not use, and the paths that lead to them. */
export class Routes {
  /** The number of calls and terminals in the shortest match; Infinity if there is no match. */
  readonly cost: Fact<number, SourceExpression>;
  /** Alternatives, operators and what is optional, nearest to the start first. */
  readonly branches: SourceExpression[] = [];
  readonly #depths = new Map<SourceExpression, number>();
  readonly #parents = new Map<SourceExpression, SourceExpression[]>();

  constructor(facts: SourceFacts, root: SourceExpression) {
    this.cost = leastFixedPoint(facts.grammar, facts.calls, { bottom: Infinity, derive: costOf });
    this.#depths.set(root, 0);
    for (const [node, depth] of this.#depths) {
      const parts = node.kind === "call" ? [facts.rule(node.rule).body] : partsOf(node);
      for (const part of parts.filter((each) => this.cost(each) < Infinity)) {
        this.#parents.set(part, [...(this.#parents.get(part) ?? []), node]);
        if (this.#depths.has(part)) continue;
        this.#depths.set(part, depth + 1);
        if (isBranch(part, node)) this.branches.push(part);
      }
    }
  }

  /**
   * The expressions on a path from the start to `goal`. It is not always the shortest, which a condition may reject.
   */
  to(goal: SourceExpression, random: Random): Set<SourceExpression> {
    const route = new Set<SourceExpression>();
    const depthOf = (node: SourceExpression): number => this.#depths.get(node) ?? 0;
    let detours = random.below(3);
    for (let node = goal; depthOf(node) > 0;) {
      route.add(node);
      const parents = this.#parents.get(node) ?? [];
      const nearer = parents.filter((parent) => depthOf(parent) < depthOf(node));
      const fresh = parents.filter((parent) => !route.has(parent));
      node = random.pick(fresh.length > nearer.length && random.chance(0.5) && detours-- > 0 ? fresh : nearer);
    }
    return route;
  }
}

/** The children that a sample holds text for. */
function partsOf(node: SourceExpression): readonly SourceExpression[] {
  if (node.kind === "lookahead") return [];
  if (node.kind === "skipTo") return node.over ? [node.over] : [];
  return node.kind === "recover" ? [node.body] : children(node);
}

function isBranch(part: SourceExpression, parent: SourceExpression): boolean {
  if (parent.kind === "infix") return part !== parent.operand;
  if (parent.kind === "list") return part === parent.separator;
  return hasAlternatives(parent) || parent.kind === "optional" || parent.kind === "repeat";
}

function costOf(node: SourceExpression, of: Fact<number, SourceExpression>, ofRule: (rule: string) => number): number {
  return node.kind === "lookahead" ? 0 : cheapestCost(node, of, (rule) => 1 + ofRule(rule));
}
