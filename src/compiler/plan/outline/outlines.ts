import type { Analysis } from "../../analysis/analysis.js";
import { Facts, type PlannedFacts } from "../../analysis/facts.js";
import type { PlannedExpression, RuleId } from "../../model/expression.js";
import { mapRules, type PlannedGrammar, type PlannedRule } from "../../model/grammar.js";
import { findAll, rewrite, sequenceOf, unwrap } from "../../model/walk.js";
import { withInertActions, withoutRecovery } from "../editor/editor.js";
import { rulesForValues } from "../editor/tested-values.js";
import { idInRole } from "../lexical.js";
import { OutlineWriter } from "./writer.js";

/**
 * The printer's copy of the parser. Beside the readers it has an outline of each entry: a tree of the tokens of a text,
 * which says what part of the value each stands for. It is optimised apart, so that `parse` stays as it is.
 */
export interface OutlinePlan {
  readonly grammar: PlannedGrammar;
  /** By the entries of the grammar as written. */
  readonly outlines: ReadonlyMap<RuleId, RuleId>;
  /** The entry that matches one comment, or some white space. */
  readonly comment: RuleId;
}

/** What becomes of an expression's items: its one item is the current part, each is a part, or the value has none. */
export type OutlineMode = "value" | "items" | "tokens";

/** The rules of an outline, made as they are asked for. */
export class OutlineRules {
  readonly facts: PlannedFacts;
  readonly analysis: Analysis;
  readonly hasDicts: boolean;
  /** Comments that the grammar spells out. */
  readonly comments: Set<PlannedExpression> = new Set();
  readonly readers: Map<RuleId, RuleId> = new Map();
  readonly wanted: Map<RuleId, { rule: RuleId; mode: OutlineMode }> = new Map();
  readonly added: PlannedRule[] = [];

  constructor(facts: PlannedFacts, analysis: Analysis) {
    this.facts = facts;
    this.analysis = analysis;
    this.hasDicts = [...facts.grammar.rules.values()].some(({ body }) => findAll(body, "dict").length > 0);
  }

  idOf(rule: RuleId, mode: OutlineMode): RuleId {
    const id = `${rule} outline of ${mode}`;
    this.wanted.set(id, { rule, mode });
    return id;
  }

  readerOf(rule: RuleId): RuleId {
    this.readers.set(`value of ${rule}`, rule);
    return `value of ${rule}`;
  }

  isOnCycle(caller: RuleId, callee: RuleId): boolean {
    return this.facts.leftCycle(callee)?.includes(caller) ?? false;
  }

  /** An entry that matches `body`, which stands in `rule`. */
  entryFor(body: PlannedExpression, rule: PlannedRule): RuleId {
    const id = `part ${this.added.length}`;
    this.added.push({ ...rule, id, role: "reader", span: body.span, body, memo: false });
    return id;
  }
}

/** The alternatives of what a skip repeats. */
function roundsOf(node: PlannedExpression): readonly PlannedExpression[] {
  const inner = unwrap(node);
  if (inner.kind === "nested" || inner.kind === "repeat") return roundsOf(inner.body);
  return inner.kind === "choice" ? inner.alternatives.flatMap(roundsOf) : [inner];
}

export function planOutlines(planned: PlannedGrammar, analysis: Analysis): OutlinePlan {
  const facts = new Facts(withInertActions(planned));
  const rules = new OutlineRules(facts, analysis);
  const outlines = new Map(analysis.grammar.entries.map((id) => [id, rules.idOf(idInRole(id, "entry"), "value")]));
  const copies: PlannedRule[] = [];
  for (const [id, { rule, mode }] of rules.wanted) {
    const original = facts.rule(rule);
    copies.push({ ...original, id, role: "tree", body: new OutlineWriter(original, mode, rules).write() });
  }

  const first = facts.rule(planned.entries[0] ?? "");
  const { span } = first.body;
  const skips = [...facts.grammar.rules.values()].filter(({ origin }) => origin === "skip");
  const alternatives = [...skips.flatMap(({ body }) => roundsOf(body)), ...rules.comments, sequenceOf([], span)];
  const comment = rules.entryFor({ kind: "longest", span: skips[0]?.span ?? span, alternatives }, first);
  const added = [...rules.added, ...rulesForValues(copies, rules.readers, facts)];
  const grammar = {
    ...facts.grammar,
    rules: new Map([...facts.grammar.rules, ...[...copies, ...added].map((rule) => [rule.id, rule] as const)]),
    entries: [
      ...outlines.values(),
      ...planned.entries.filter((id) => facts.rule(id).role === "reader"),
      ...added.map(({ id }) => id),
    ],
  };
  return { grammar: mapRules(grammar, ({ body }) => rewrite(body, withoutRecovery)), outlines, comment };
}
