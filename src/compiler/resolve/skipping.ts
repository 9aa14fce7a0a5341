import type { RuleId, Skip, SourceExpression } from "../model/expression.js";
import type { SourceRule } from "../model/grammar.js";
import { reachable } from "../model/graph.js";
import { descendants, findAll, mapChildren, rewrite } from "../model/walk.js";

// `@skipping` is resolved at compile time: each rule that it reaches gets a copy with the other skip.

/** `node` with `skip` in place of the files' own. `copyOf` gives the rule that stands for a called one. */
export function withSkip(node: SourceExpression, skip: Skip, copyOf: (rule: RuleId) => RuleId): SourceExpression {
  if (node.kind === "call") return { ...node, rule: copyOf(node.rule) };
  const inner = node.kind === "lexeme" ? node : mapChildren(node, (child) => withSkip(child, skip, copyOf));
  return "skip" in inner && !inner.isOwnSkip ? { ...inner, skip, isOwnSkip: true } : inner;
}

/** `rules` without the copies that skip just as their sources do, as where a `@skipping` goes back to the file's skip. */
export function withoutNeedlessCopies(rules: Map<RuleId, SourceRule>): Map<RuleId, SourceRule> {
  const copies = [...rules.values()].filter(({ role }) => role === "skipping");
  if (copies.length === 0) return rules;
  const skipsOf = (rule: SourceRule | undefined): string =>
    JSON.stringify(rule && descendants(rule.body).flatMap((node) => ("skip" in node ? [node.skip] : [])));
  const callers = new Map<RuleId, RuleId[]>();
  for (const { id, body, source } of copies) {
    const original = findAll(rules.get(source)?.body ?? body, "call");
    for (const [index, { rule }] of findAll(body, "call").entries()) {
      if (rule !== original[index]?.rule) callers.set(rule, [...(callers.get(rule) ?? []), id]);
    }
  }
  const changed = copies.filter((copy) => skipsOf(copy) !== skipsOf(rules.get(copy.source))).map(({ id }) => id);
  const needed = reachable(changed, (id) => callers.get(id) ?? []);
  const replacement = (id: RuleId): RuleId => (needed.has(id) ? id : (rules.get(id)?.source ?? id));
  const redirect = (node: SourceExpression): SourceExpression =>
    node.kind === "call" ? { ...node, rule: replacement(node.rule) } : node;
  const kept = [...rules].filter(([id]) => replacement(id) === id);
  return new Map(kept.map(([id, rule]) => [id, { ...rule, body: rewrite(rule.body, redirect) }]));
}
