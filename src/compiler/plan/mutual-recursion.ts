import type { PlannedFacts } from "../analysis/facts.js";
import { headChildren } from "../analysis/nullable.js";
import type { PlannedExpression, RuleId } from "../model/expression.js";
import { mapRules, type PlannedGrammar } from "../model/grammar.js";
import { choiceOf, mapChildren } from "../model/walk.js";

/**
 * In rules that begin with one another, lets the longest alternative win wherever one of them is recursive. The
 * others stay one ordered choice, in the place of the first.
 */
export function preferLongestRecursion(facts: PlannedFacts): PlannedGrammar {
  function atHead(node: PlannedExpression, rule: RuleId): PlannedExpression {
    const recurs = (each: PlannedExpression): boolean => facts.beginsInCycle(each, rule);
    if (!recurs(node)) return node;
    if (node.kind !== "choice") {
      const heads = headChildren(node, facts.nullable);
      return mapChildren(node, (child) => (heads.includes(child) ? atHead(child, rule) : child));
    }
    const flat = (each: PlannedExpression): readonly PlannedExpression[] =>
      each.kind === "choice" && recurs(each) ? each.alternatives.flatMap(flat) : [each];
    const all = flat(node);
    const bases = all.filter((each) => !recurs(each));
    const alternatives = all.flatMap((each) =>
      recurs(each) ? [atHead(each, rule)] : each === bases[0] ? [choiceOf(bases, node.span)] : [],
    );
    return { kind: "longest", span: node.span, alternatives };
  }
  return mapRules(facts.grammar, ({ id, body }) => (facts.mutualCycle(id) ? atHead(body, id) : body));
}
