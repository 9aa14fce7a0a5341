import type { Facts } from "./facts.js";
import { CHANGES_CONTEXT } from "./traits.js";
import type { Rule } from "../model/grammar.js";
import { reachable } from "../model/graph.js";

/** The rules with `@print` that a printer can meet. */
export function rulesWithPrint({ grammar, calls }: Facts): Rule[] {
  if (!grammar.printer) return [];
  const reached = reachable(grammar.entries, calls.callees);
  return [...grammar.rules.values()].filter(({ id, print }) => print && reached.has(id));
}

/** Whether the printer may parse the result of a rule's `@print` on its own, to see that it reads back. */
export function isReadBack(rule: Rule, facts: Facts): boolean {
  return facts.shape(rule.body) === "one" && (facts.traits(rule.body) & CHANGES_CONTEXT) === 0;
}
