import { Facts } from "./facts.js";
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

/** The grammar with those rules as further entries, which gives each a function that the printer can call. */
export function withPrintReaders(facts: Facts): Facts {
  const { grammar } = facts;
  const added = rulesWithPrint(facts).filter((rule) => isReadBack(rule, facts) && !grammar.entries.includes(rule.id));
  if (added.length === 0) return facts;
  // An entry's skip is what may follow its match. Theirs must not differ from the real entries', or planning would.
  const { skip } = facts.rule(grammar.entries[0] ?? "");
  const rules = new Map([...grammar.rules, ...added.map((rule) => [rule.id, { ...rule, skip }] as const)]);
  return new Facts({ ...grammar, rules, entries: [...grammar.entries, ...added.map(({ id }) => id)] });
}
