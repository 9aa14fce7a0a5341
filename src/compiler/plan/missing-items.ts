import type { PlannedFacts } from "../analysis/facts.js";
import { leastFixedPoint } from "../analysis/fixed-point.js";
import { headChildren, NULLABLE } from "../analysis/nullable.js";
import { RECOVERS } from "../analysis/traits.js";
import type { Expression, PlannedExpression, RuleId } from "../model/expression.js";
import { mapRules, type PlannedGrammar } from "../model/grammar.js";
import { cycles } from "../model/graph.js";
import { children, descendants, mapChildren } from "../model/walk.js";

/** Marks each `@recover` that may resume where it began, which is wherever that cannot make the parser go in circles. */
export function allowMissingItems(facts: PlannedFacts): PlannedGrammar {
  const { grammar } = facts;
  const rules = [...grammar.rules.values()];
  if (!rules.some(({ body }) => facts.traits(body) & RECOVERS)) return grammar;
  const mayBeEmpty = leastFixedPoint<boolean, Expression>(grammar, facts.calls, {
    bottom: false,
    derive: (node, of, ofRule) => node.kind === "recover" || NULLABLE.derive(node, of, ofRule),
  });

  /** The expressions that must not all be empty, or `node` would repeat them for ever. */
  function roundsOf(node: PlannedExpression): readonly PlannedExpression[] {
    if (node.kind === "list") return mayBeEmpty(node.separator) ? children(node) : [];
    if (node.kind === "infix") return node.operators.map(({ body }) => body);
    return node.kind === "repeat" || node.kind === "indented" || node.kind === "anyOrder" ? children(node) : [];
  }
  const headCalls = (node: PlannedExpression): RuleId[] =>
    node.kind === "call" ? [node.rule] : headChildren(node, mayBeEmpty).flatMap(headCalls);
  const leftRecursive = cycles(facts.calls.recursive, (id) => headCalls(facts.rule(id).body)).flat();

  const consuming = new Set(
    rules.flatMap(({ body }) => descendants(body).flatMap(roundsOf)).filter((node) => mayBeEmpty(node)),
  );
  const beforeRecursion = new Set(leftRecursive.map((id) => facts.rule(id).body));
  for (const node of beforeRecursion) {
    const isRecursion = node.kind === "call" && leftRecursive.includes(node.rule);
    if (isRecursion) continue;
    if (mayBeEmpty(node)) consuming.add(node);
    for (const child of headChildren(node, mayBeEmpty)) beforeRecursion.add(child);
  }
  for (const node of consuming) {
    const inside = node.kind === "call" ? [facts.rule(node.rule).body] : children(node);
    for (const child of inside) if (mayBeEmpty(child)) consuming.add(child);
  }

  function mark(node: PlannedExpression): PlannedExpression {
    const marked = mapChildren(node, mark);
    return marked.kind === "recover" && !consuming.has(node) ? { ...marked, mayBeMissing: true } : marked;
  }
  return mapRules(grammar, ({ body }) => mark(body));
}
