import type { PlannedFacts } from "../analysis/facts.js";
import type { PlannedExpression } from "../model/expression.js";
import { mapRules, type PlannedGrammar, type PlannedRule } from "../model/grammar.js";
import { isNaming } from "../model/kinds.js";
import { alternativesOf, choiceOf } from "../model/walk.js";

/**
 * Turns plain direct left recursion, `a = a x | b`, into a loop that matches `b` once.
 * All other left recursion is left to the runtime, which grows a match in rounds.
 */
export function loopLeftRecursion(facts: PlannedFacts): PlannedGrammar {
  return mapRules(facts.grammar, (rule) => asLoop(rule, facts) ?? rule.body);
}

function asLoop({ id, source, body }: PlannedRule, facts: PlannedFacts): PlannedExpression | undefined {
  if (facts.leftCycle(id)?.length !== 1 || facts.nullable(body) || facts.shape(body) !== "one") return undefined;
  const alternatives = alternativesOf(body);
  const split = alternatives.findIndex((alternative) => !facts.headCalls(alternative).includes(id));
  const bases = alternatives.slice(split);
  if (split <= 0 || bases.some((base) => facts.headCalls(base).includes(id))) return undefined;

  const { span } = body;
  const shared = span.start;
  function onSeed(node: PlannedExpression): PlannedExpression | undefined {
    if (node.kind === "call") return node.rule === id ? { kind: "shared", span, id: shared, first: node } : undefined;
    if (node.kind === "sequence") {
      const first = node.elements[0] && onSeed(node.elements[0]);
      return first && { ...node, elements: [first, ...node.elements.slice(1)] };
    }
    if (!isNaming(node)) return undefined;
    const inner = onSeed(node.body);
    return inner && { ...node, body: inner };
  }
  const rounds = alternatives.slice(0, split).map(onSeed);
  if (!rounds.every((round) => round !== undefined)) return undefined;
  return {
    kind: "grow",
    span,
    id: shared,
    first: choiceOf(bases, span),
    body: choiceOf(rounds, span),
    rule: source,
  };
}
