import type { EditorToken } from "../../../../runtime/editor/probe.js";
import { Facts } from "../../analysis/facts.js";
import { usesContext } from "../../analysis/traits.js";
import type { PlannedExpression, ResultBuilder, RuleId } from "../../model/expression.js";
import { charClass } from "../../model/char-class.js";
import { mapRules, type PlannedGrammar, type PlannedRule } from "../../model/grammar.js";
import { findAll, rewrite, sequenceOf } from "../../model/walk.js";
import { RuleCopies } from "./copies.js";
import { ProbeWriter } from "./probes.js";
import { rulesForValues } from "./tested-values.js";
import { TokenTable } from "./tokens.js";
import { TreeWriter } from "./trees.js";

/** The grammar of a module's `parseTree`, `complete` and `highlight`. It is optimised apart, so that `parse` stays as it is. */
export interface EditorPlan {
  readonly grammar: PlannedGrammar;
  readonly tokens: readonly EditorToken[];
  /** Entries that match the longest of the patterns among the tokens, and the second argument of each `@recover`. */
  readonly anyToken: RuleId;
  readonly syncs: readonly RuleId[];
}

/** `grammar` with actions that run only for their values. Those that change a context stay as they are if a condition reads it. */
export function withInertActions(grammar: PlannedGrammar): PlannedGrammar {
  const testsContext = [...grammar.rules.values()].some(({ body }) =>
    findAll(body, "condition").some(({ code }) => usesContext(code)),
  );
  const inert = <T extends ResultBuilder>(builder: T): T => {
    const { result } = builder;
    return result.kind !== "code" || (testsContext && usesContext(result.code))
      ? builder
      : { ...builder, result: { ...result, isInert: true } };
  };
  const change = (node: PlannedExpression): PlannedExpression =>
    node.kind === "scope"
      ? inert(node)
      : node.kind === "infix"
        ? { ...node, operators: node.operators.map(inert) }
        : node;
  return mapRules(grammar, ({ body }) => rewrite(body, change));
}

/** An editor repairs the text instead. The alternative that never matches keeps the value as optional as the types have it. */
export function withoutRecovery(node: PlannedExpression): PlannedExpression {
  if (node.kind === "mark" && node.mark.role === "values")
    return { ...node, mark: { ...node.mark, from: rewrite(node.mark.from, withoutRecovery) } };
  if (node.kind !== "recover") return node;
  const { span, body } = node;
  const never: PlannedExpression = { kind: "lookahead", span, negative: true, body: sequenceOf([], span) };
  // Like `@recover`, it is tried at any character.
  const any: PlannedExpression = { kind: "chars", span, class: charClass("[^]"), min: 1, max: 1 };
  return { kind: "choice", span, alternatives: [body, sequenceOf([never, { kind: "drop", span, body: any }], span)] };
}

/** `entries` are those of `planned` at which the user can start. */
export function planEditor(planned: PlannedGrammar, entries: readonly RuleId[]): EditorPlan {
  const facts = new Facts(withInertActions(planned));
  const tokens = new TokenTable(facts);
  const [trees, probes] = [new RuleCopies("tree", facts), new RuleCopies("probe", facts)];
  const starts = entries.flatMap((id) => [trees.idOf(id), probes.idOf(id)]);
  const prober = new ProbeWriter(facts, probes, tokens);
  const copies = [
    ...trees.finish((rule) => new TreeWriter(rule, trees, tokens).write()),
    ...probes.finish((rule) => prober.write(rule)),
  ];

  const first = facts.rule(entries[0] ?? "");
  const { span } = first.body;
  const entry = (id: RuleId, body: PlannedExpression): PlannedRule => ({ ...first, id, role: "lexical", body });
  const anyToken = entry("any token", {
    kind: "longest",
    span,
    alternatives: [...tokens.patterns.values(), sequenceOf([], span)],
  });
  const syncs = prober.syncs.map((sync, index) => entry(`sync ${index}`, sync));
  const added = [anyToken, ...syncs, ...rulesForValues(copies, trees.readers, facts)];
  const rules = new Map([...facts.grammar.rules, ...[...copies, ...added].map((rule) => [rule.id, rule] as const)]);
  const grammar = { ...facts.grammar, rules, entries: [...starts, ...added.map(({ id }) => id)], stream: undefined };
  return {
    grammar: mapRules(grammar, ({ body }) => rewrite(body, withoutRecovery)),
    tokens: tokens.finish(),
    anyToken: anyToken.id,
    syncs: syncs.map(({ id }) => id),
  };
}
