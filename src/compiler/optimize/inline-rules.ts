import type { PlannedFacts } from "../analysis/facts.js";
import type { PlannedExpression, RuleId } from "../model/expression.js";
import type { PlannedGrammar, PlannedRule } from "../model/grammar.js";
import { components } from "../model/graph.js";
import { isBookkeeping } from "../model/kinds.js";
import { descendants, findAll, mapChildren } from "../model/walk.js";

/** A rule this small is no larger than a call of it. */
const TINY = 3;

/** The largest rule to inline where that saves more than the call. */
const SMALL = 30;

/** Engines optimise very large functions late or never. */
const LARGEST_CALLER = 150;

/** The number of expressions, without those that add little or no code. */
function sizeOf(node: PlannedExpression): number {
  return descendants(node).filter(({ kind }) => !["expect", "lexeme", "drop", "bind"].includes(kind)).length;
}

/**
 * Inlines a rule where its body is tiny, or where the caller can then do better: write the
 * entries of a dict or the items of a list straight into it, dispatch on a character once, or share a prefix.
 */
export function inlineRules(facts: PlannedFacts): PlannedGrammar {
  const { grammar, calls } = facts;
  const rules = new Map(grammar.rules);
  const callSites = new Map<RuleId, number>();
  for (const { body } of rules.values()) {
    for (const { rule } of findAll(body, "call")) callSites.set(rule, (callSites.get(rule) ?? 0) + 1);
  }
  // Every cycle of calls has a rule that counts depth; never inlining those ensures that inlining terminates.
  const mayInline = ({ id, memo, body }: PlannedRule): boolean =>
    !memo && body.kind !== "nested" && !facts.leftCycle(id);
  const inlinable = (id: RuleId): RuleId[] => calls.callees(id).filter((callee) => mayInline(facts.rule(callee)));

  for (const id of components(rules.keys(), inlinable).flat()) {
    if (grammar.entries.includes(id)) continue;
    const caller = facts.rule(id);
    const inlined = new Set<RuleId>();
    let size = sizeOf(caller.body);
    const visit = (node: PlannedExpression, pays: boolean): PlannedExpression => {
      if (node.kind !== "call") return mapChildren(node, (child) => visit(child, paysIn(node, pays)));
      const callee = rules.get(node.rule);
      if (!callee || !mayInline(facts.rule(callee.id))) return node;
      const added = sizeOf(callee.body);
      const isOnlyUse = callSites.get(callee.id) === 1;
      const isWorthIt = added <= TINY || ((pays || facts.shape(node) === "many") && isOnlyUse && added <= SMALL);
      if (!isWorthIt || (added > 1 && size + added > LARGEST_CALLER)) return node;
      size += added - 1;
      for (const each of [callee.id, ...(callee.inlined ?? [])]) inlined.add(each);
      return callee.body;
    };
    rules.set(id, { ...caller, body: visit(caller.body, false), inlined: [...inlined] });
  }
  return { ...grammar, rules };
}

/** Whether inlining pays in the children of `node`, given whether it does at `node`. */
function paysIn(node: PlannedExpression, pays: boolean): boolean {
  if (["dict", "choice", "repeat", "list", "infix"].includes(node.kind)) return true;
  return pays && (node.kind === "optional" || isBookkeeping(node));
}
