import type { SourceFacts } from "./facts.js";
import { CHANGES_CONTEXT } from "./traits.js";
import type { SourceRule } from "../model/grammar.js";
import { reachable } from "../model/graph.js";

/** The rules with `@print` that an entry rule reaches. */
export function rulesWithPrint({ grammar, calls }: SourceFacts): SourceRule[] {
  if (!grammar.printer) return [];
  const reached = reachable(grammar.entries, calls.callees);
  return [...grammar.rules.values()].filter(({ id, print }) => print && reached.has(id));
}

/** Whether the printer may parse the result of a rule's `@print` on its own, to see that it reads back. */
export function isReadBack(rule: SourceRule, facts: SourceFacts): boolean {
  return facts.shape(rule.body) === "one" && (facts.traits(rule.body) & CHANGES_CONTEXT) === 0;
}
