import type { SourceExpression, RuleId } from "../model/expression.js";
import { components, reachable } from "../model/graph.js";
import { hasAlternatives } from "../model/kinds.js";
import { unwrap } from "../model/walk.js";
import type { Check } from "./check.js";

/**
 * An alternative whose first and last elements can each be a whole match of its own rule: directly, or through rules
 * that have it as an alternative. Recursion that is further hidden is left alone.
 */
export const reportAmbiguousRecursion: Check = ({ facts }, report) => {
  const leftRecursive = [...facts.calls.recursive].filter((id) => facts.leftCycle(id));
  if (leftRecursive.length === 0) return;
  const aliasesOf = (id: RuleId): RuleId[] =>
    alternativesIn(facts.rule(id).body).flatMap((each) => (each.kind === "call" ? [each.rule] : []));
  const groups = components(facts.calls.recursive, aliasesOf);
  const rank = new Map(groups.flatMap((group, index) => group.map((id) => [id, index])));

  for (const id of leftRecursive) {
    // Rules of a lower rank cannot lead back, and leaving them out keeps long ladders of rules quick.
    const mayLeadBack = (other: RuleId): boolean => (rank.get(other) ?? -1) >= (rank.get(id) ?? 0);
    const canBeThisRule = (calls: RuleId[]): boolean =>
      calls.includes(id) || reachable(calls.filter(mayLeadBack), (each) => aliasesOf(each).filter(mayLeadBack)).has(id);
    for (const alternative of alternativesIn(facts.rule(id).body)) {
      if (alternative.kind !== "sequence" || alternative.elements.length < 2) continue;
      if (!canBeThisRule(callsAt(alternative, 0)) || !canBeThisRule(callsAt(alternative, -1))) continue;
      const message = `\`${facts.rule(id).name}\` can recur at both ends of this, so nothing says how a run of them groups`;
      const fix = 'write the operators as a table, such as `@infix(operand, left "*", left "+" | "-")`';
      report("ambiguous-recursion", alternative.span, message, fix);
    }
  }
};

function alternativesIn(wrapped: SourceExpression): SourceExpression[] {
  const node = unwrap(wrapped);
  if (node.kind === "lexeme") return alternativesIn(node.body);
  return hasAlternatives(node) ? node.alternatives.flatMap(alternativesIn) : [node];
}

/** The rules that are called as the first (0) or last (-1) element of `node`. */
function callsAt(node: SourceExpression, side: 0 | -1): RuleId[] {
  return alternativesIn(node).flatMap((each) => {
    if (each.kind === "call") return [each.rule];
    const element = each.kind === "sequence" ? each.elements.at(side) : undefined;
    return element ? callsAt(element, side) : [];
  });
}
