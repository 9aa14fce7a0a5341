// An element that is reached in several ways, or was copied, mostly comes to the same rule.

import { callOf, callsIn, keyOf, rewritten, rulesOf, withoutSkipping } from "./expression.js";
import type { Grammar, Rule } from "./expression.js";
import { representatives } from "./partition.js";

/** Of rules that cannot be told apart, the first in `rules` is called in place of each that `isReplaced`. */
function merge(
  grammar: Grammar,
  rules: readonly Rule[],
  shapeOf: (rule: Rule) => string,
  isReplaced: (rule: Rule) => boolean,
): void {
  const roots = new Set([grammar.start, ...grammar.skips.values()]);
  const label = (rule: Rule): string =>
    roots.has(rule) ? String(rule.id) : JSON.stringify([rule.name, rule.todos]) + shapeOf(rule);
  const merged = representatives(rules, label, ({ body }) => callsIn(body));
  for (const rule of rules)
    rule.body = rewritten(rule.body, (each) =>
      each.op === "call" && isReplaced(each.rule) ? callOf(merged.get(each.rule) ?? each.rule) : each,
    );
}

export function mergeEqualRules(grammar: Grammar): void {
  merge(
    grammar,
    rulesOf(grammar),
    ({ body, isInToken }) => isInToken + keyOf(body, ["rule"]),
    () => true,
  );
}

/** Nothing is skipped inside a token, so it can call a rule that skips elsewhere. */
export function shareRulesWithTokens(grammar: Grammar): void {
  const rules = rulesOf(grammar).sort((a, b) => Number(a.isInToken) - Number(b.isInToken));
  merge(
    grammar,
    rules,
    ({ body }) => keyOf(withoutSkipping(body), ["rule"]),
    ({ isInToken }) => isInToken,
  );
}
