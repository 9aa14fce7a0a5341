import type { Facts } from "../analysis/facts.js";
import type { Expression, RuleId, Skip } from "../model/expression.js";
import { streamedItem, type Grammar, type Rule } from "../model/grammar.js";
import { mapChildren } from "../model/walk.js";

/** The last entry of a grammar with `%stream`: one round of its start rule. */
export const STREAM_ITEM: RuleId = "stream item entry";

export function entryId(id: RuleId): RuleId {
  return `${id} entry`;
}

function lexicalId(id: RuleId): RuleId {
  return `${id} lexical`;
}

export function isLexical(rule: Rule): boolean {
  return rule.origin === "skip" || rule.copyOf !== undefined;
}

/**
 * Makes skipping static. A rule that is called inside a token gets a copy that skips nothing, so that no lexeme is
 * left inside another. Only the rules that the entries reach are kept.
 */
export function separateLexicalRules(facts: Facts): Grammar {
  const { grammar } = facts;
  const wanted = new Map<RuleId, { rule: Rule; lexical: boolean }>();
  const finalSkips = new Set(grammar.entries.map((entry) => facts.rule(entry).skip));

  function use(id: RuleId, lexical: boolean): RuleId {
    const rule = facts.rule(id);
    const key = lexical && rule.origin !== "skip" ? lexicalId(id) : id;
    if (!wanted.has(key)) wanted.set(key, { rule, lexical });
    return key;
  }

  const useSkip = (skip: Skip): Skip => (skip === undefined ? undefined : use(skip, true));

  function convert(node: Expression, lexical: boolean): Expression {
    const { span } = node;
    if (node.kind === "indented") {
      return { ...node, skip: lexical ? undefined : useSkip(node.skip), body: convert(node.body, lexical) };
    }
    if (node.kind === "lexeme") {
      if (lexical) return convert(node.body, true);
      const lexeme: Expression = { ...node, skip: useSkip(node.skip), body: convert(node.body, true) };
      // `@end` is no token, so the text that it skips is left for the final check and stays out of spans.
      const isEnd = node.body.kind === "anchor" && node.body.at === "end";
      const leavesText = isEnd && finalSkips.size === 1 && finalSkips.has(node.skip);
      return leavesText ? { kind: "lookahead", span, negative: false, body: lexeme } : lexeme;
    }
    if (node.kind !== "call") return mapChildren(node, (child) => convert(child, lexical));
    const token = lexical ? undefined : soleLexeme(facts.rule(node.rule).body);
    if (!token) return { ...node, rule: use(node.rule, lexical) };
    return { kind: "lexeme", span, skip: useSkip(token.skip), body: { ...node, rule: use(node.rule, true) } };
  }

  for (const entry of grammar.entries) {
    const { nameSpan: span, skip } = facts.rule(entry);
    useSkip(skip);
    convert({ kind: "call", span, rule: entry }, false);
  }
  const item = streamedItem(grammar);
  const itemBody = item && convert(item, false);
  const rules = new Map<RuleId, Rule>();
  for (const [id, { rule, lexical }] of wanted) {
    rules.set(id, { ...rule, id, body: convert(rule.body, lexical), ...(id === rule.id ? {} : { copyOf: rule.id }) });
  }
  // Each entry gets a rule that only calls it, which gives the call a place to be planned and optimised in.
  const entries = grammar.entries.map((entry) => {
    const rule = facts.rule(entry);
    const body = convert({ kind: "call", span: rule.nameSpan, rule: entry }, false);
    const id = entryId(entry);
    rules.set(id, { ...rule, id, body, label: undefined, memo: false });
    return id;
  });
  const first = rules.get(entries[0] ?? "");
  if (first && itemBody) {
    const body: Expression = {
      kind: "group",
      span: itemBody.span,
      body: itemBody,
      style: { full: false, spans: false },
    };
    rules.set(STREAM_ITEM, { ...first, id: STREAM_ITEM, body });
    entries.push(STREAM_ITEM);
  }
  return { ...grammar, rules, entries };
}

/** Set if every match of `node` is one lexeme; such a rule is the same as its lexical copy after one skip. */
function soleLexeme(node: Expression): { skip: Skip } | undefined {
  switch (node.kind) {
    case "lexeme":
      return node.body.kind === "anchor" ? undefined : node;
    case "scope":
    case "bind":
    case "drop":
      return soleLexeme(node.body);
    case "choice": {
      const [first, ...rest] = node.alternatives.map(soleLexeme);
      return first && rest.every((each) => each && each.skip === first.skip) ? first : undefined;
    }
    default:
      return undefined;
  }
}
