import { leastFixedPoint, type Equations } from "../analysis/fixed-point.js";
import type { SourceExpression, RuleId } from "../model/expression.js";
import { components } from "../model/graph.js";
import { hasAlternatives, hasElements, isLeaf, isWrapper } from "../model/kinds.js";
import { children } from "../model/walk.js";
import type { Check } from "./check.js";
import { allOfKind } from "./expressions.js";

/** Reports the rules of each cycle that has no way out, and not the rules that only depend on one. */
export const reportMissingBaseCases: Check = ({ grammar, facts }, report) => {
  const groupOf = new Map(facts.calls.groups.flatMap((group) => group.map((id) => [id, group])));
  const recursiveCalls = new Set<SourceExpression>(
    allOfKind(grammar, "call")
      .filter(({ node, rule }) => groupOf.get(node.rule) === groupOf.get(rule.id))
      .map(({ node }) => node),
  );
  const finishes = leastFixedPoint(grammar, facts.calls, finishEquations(recursiveCalls));
  const blockers = (node: SourceExpression): RuleId[] => {
    if (finishes(node)) return [];
    return node.kind === "call" ? [node.rule] : needed(node).flatMap(blockers);
  };
  const blockersOf = (id: RuleId): RuleId[] => blockers(facts.rule(id).body);

  const stuck = [...facts.calls.recursive].filter((id) => !finishes(facts.rule(id).body));
  for (const cycle of components(stuck, blockersOf)) {
    const members = new Set(cycle);
    if (cycle.some((id) => blockersOf(id).some((blocker) => !members.has(blocker)))) continue;
    for (const id of cycle) {
      const { name, nameSpan } = facts.rule(id);
      const other = blockersOf(id).find((blocker) => blocker !== id);
      const through = other === undefined ? "" : `, by way of \`${facts.rule(other).name}\``;
      const message = `\`${name}\` can never finish, as every match of it needs another \`${name}\`${through}`;
      const fix = "add an alternative without the recursion, or make the recursive part optional with `?`";
      report("no-base-case", nameSpan, message, fix);
    }
  }
};

/** The children that must match for `node` to match; for a choice, one of them must. */
function needed(node: SourceExpression): readonly SourceExpression[] {
  if (isLeaf(node) || isWrapper(node) || hasElements(node) || hasAlternatives(node)) return children(node);
  switch (node.kind) {
    case "optional":
      return [];
    case "repeat":
      return node.min === 0 ? [] : [node.body];
    case "lookahead":
      return node.negative ? [] : [node.body];
    case "indented":
    case "list":
    case "recover":
    case "skipTo":
    case "infix":
      return children(node).slice(0, 1);
  }
}

/** `@error` counts as a way to finish: a rule that ends in it fails on purpose. */
function finishEquations(recursiveCalls: ReadonlySet<SourceExpression>): Equations<boolean, SourceExpression> {
  return {
    bottom: false,
    derive(node, of, ofRule) {
      if (node.kind === "call") return !recursiveCalls.has(node) || ofRule(node.rule);
      return hasAlternatives(node)
        ? node.alternatives.some((each) => of(each))
        : needed(node).every((each) => of(each));
    },
  };
}
