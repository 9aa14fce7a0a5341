import type { PlannedExpression, RuleId } from "../model/expression.js";
import { components } from "../model/graph.js";
import { hasAlternatives, isWrapper } from "../model/kinds.js";
import { unwrap } from "../model/walk.js";
import type { PlannedFacts } from "./facts.js";

// For the rules of a cycle that grow together, once plan/mutual-recursion.ts has put them in shape.

/** The alternatives of a rule's body, each of which is tried on its own. */
export function cycleAlternatives(body: PlannedExpression): readonly PlannedExpression[] {
  if (body.kind === "nested") return cycleAlternatives(body.body);
  return body.kind === "longest" ? body.alternatives : [body];
}

/** Whether every match of `node` begins with one of the cycle's rules. */
export function needsSeed(node: PlannedExpression, cycle: readonly RuleId[]): boolean {
  if (node.kind === "call") return cycle.includes(node.rule);
  if (hasAlternatives(node)) return node.alternatives.every((each) => needsSeed(each, cycle));
  if (node.kind === "sequence") return !!node.elements[0] && needsSeed(node.elements[0], cycle);
  return isWrapper(node) && needsSeed(node.body, cycle);
}

/** The cycle, with each rule after those that are an alternative of it, so that of equal matches the first written wins. */
export function inGrowthOrder(cycle: readonly RuleId[], facts: PlannedFacts): RuleId[] {
  const wholeAlternatives = (id: RuleId): RuleId[] =>
    cycleAlternatives(facts.rule(id).body)
      .map((each) => unwrap(each))
      .flatMap((each) => (each.kind === "call" && cycle.includes(each.rule) ? [each.rule] : []));
  return components(cycle.toSorted(), wholeAlternatives).flat();
}
