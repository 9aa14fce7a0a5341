import type { SourceFacts } from "../analysis/facts.js";
import { type PlannedExpression, type RuleId, type Skip, type SourceExpression } from "../model/expression.js";
import { streamedItem, type PlannedGrammar, type PlannedRule, type Role, type SourceRule } from "../model/grammar.js";
import { isNaming } from "../model/kinds.js";
import { mapChildren } from "../model/walk.js";

/** The id of the rule with `role` that is made from the rule `id`. No name in a grammar has a space. */
export function idInRole(id: RuleId, role: Exclude<Role, "plain">): RuleId {
  return `${id} ${role}`;
}

/** Whether the rule is only ever called inside a token or skipped text. */
export function isLexical({ origin, role }: PlannedRule): boolean {
  return origin === "skip" || role === "lexical";
}

/**
 * Makes skipping static. A rule that is called inside a token gets a copy that skips nothing, so that no lexeme is
 * left inside another. Only the rules that the entries reach are kept.
 */
export function separateLexicalRules(facts: SourceFacts): PlannedGrammar {
  const { grammar } = facts;
  const wanted = new Map<RuleId, { rule: SourceRule; lexical: boolean }>();
  const finalSkips = new Set(grammar.entries.map((entry) => facts.rule(entry).skip));

  function use(id: RuleId, lexical: boolean): RuleId {
    // Inside a token, a copy with another skip is the same as its source.
    const rule = facts.rule(lexical ? facts.rule(id).source : id);
    const key = lexical && rule.origin !== "skip" ? idInRole(rule.id, "lexical") : id;
    if (!wanted.has(key)) wanted.set(key, { rule, lexical });
    return key;
  }

  const useSkip = (skip: Skip): Skip => (skip === undefined ? undefined : use(skip, true));

  function convert(node: SourceExpression, lexical: boolean): PlannedExpression {
    const { span } = node;
    if (node.kind === "invalid") throw new Error("internal error: a grammar with errors cannot be planned");
    if (node.kind === "aligned") return { kind: "aligned", span, skip: lexical ? undefined : useSkip(node.skip) };
    if (node.kind === "indented") {
      return {
        kind: "indented",
        span,
        skip: lexical ? undefined : useSkip(node.skip),
        body: convert(node.body, lexical),
      };
    }
    if (node.kind === "lexeme") {
      if (lexical) return convert(node.body, true);
      const lexeme: PlannedExpression = {
        kind: "lexeme",
        span,
        skip: useSkip(node.skip),
        body: convert(node.body, true),
      };
      // `@end` is not a token, so the text that it skips is left for the final check and stays out of spans.
      const isEnd = node.body.kind === "anchor" && node.body.at === "end";
      const leavesText = isEnd && finalSkips.size === 1 && finalSkips.has(node.skip);
      return leavesText ? { kind: "lookahead", span, negative: false, body: lexeme } : lexeme;
    }
    if (node.kind !== "call") return mapChildren(node, (child) => convert(child, lexical));
    const token = lexical ? undefined : soleLexeme(facts.rule(node.rule).body);
    if (!token) return { kind: "call", span, rule: use(node.rule, lexical) };
    return {
      kind: "lexeme",
      span,
      skip: useSkip(token.skip),
      body: { kind: "call", span, rule: use(node.rule, true) },
    };
  }

  function bodyOfEntry(id: RuleId): SourceExpression {
    const { role, body, nameSpan: span } = facts.rule(id);
    return role === "reader" ? body : { kind: "call", span, rule: id };
  }

  for (const entry of grammar.entries) {
    useSkip(facts.rule(entry).skip);
    convert(bodyOfEntry(entry), false);
  }
  const item = streamedItem(grammar);
  const itemBody = item && convert(item, false);
  const rules = new Map<RuleId, PlannedRule>();
  for (const [id, { rule, lexical }] of wanted) {
    rules.set(id, { ...rule, id, body: convert(rule.body, lexical), role: id === rule.id ? rule.role : "lexical" });
  }
  // Each entry gets a rule that only calls it, so that this call is planned and optimised like any other.
  const entries = grammar.entries.map((entry) => {
    const rule = facts.rule(entry);
    const body = convert(bodyOfEntry(entry), false);
    const id = idInRole(entry, "entry");
    rules.set(id, {
      ...rule,
      id,
      role: rule.role === "reader" ? "reader" : "entry",
      body,
      label: undefined,
      memo: false,
    });
    return id;
  });
  const first = rules.get(entries[0] ?? "");
  if (first && itemBody) {
    const body: PlannedExpression = {
      kind: "group",
      span: itemBody.span,
      body: itemBody,
      style: { full: false, spans: false },
    };
    const id = idInRole(first.source, "streamItem");
    rules.set(id, { ...first, id, role: "streamItem", body });
    entries.push(id);
  }
  return { ...grammar, rules, entries };
}

/** Set if every match of `node` is one lexeme; such a rule is the same as its lexical copy after one skip. */
function soleLexeme(node: SourceExpression): { skip: Skip } | undefined {
  if (node.kind === "lexeme") return node.body.kind === "anchor" ? undefined : node;
  if (isNaming(node)) return soleLexeme(node.body);
  const [first, ...rest] = node.kind === "choice" ? node.alternatives.map(soleLexeme) : [];
  return first && rest.every((each) => each && each.skip === first.skip) ? first : undefined;
}
