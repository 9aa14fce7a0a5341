import type { PlannedFacts } from "../analysis/facts.js";
import type { PlannedExpression, RuleId } from "../model/expression.js";
import type { PlannedGrammar } from "../model/grammar.js";
import { isBookkeeping } from "../model/kinds.js";
import { children, findAll, mapChildren } from "../model/walk.js";
import { idInRole } from "../plan/lexical.js";

/** How many calls may lie between a key and its text. */
const MOST_CALLS = 3;

/** Whether the item of `node` is, or often is, that of a child. */
function oftenYieldsChild(node: PlannedExpression): boolean {
  return (
    isBookkeeping(node) ||
    node.kind === "lexeme" ||
    node.kind === "choice" ||
    node.kind === "sequence" ||
    node.kind === "combine"
  );
}

/** Marks the text that becomes a dict's key, so that a key seen before is neither copied nor hashed again. */
export function internKeys(facts: PlannedFacts): PlannedGrammar {
  const rules = new Map(facts.grammar.rules);
  const readsEntries = rulesOfEntries(facts);

  function asKey(node: PlannedExpression, calls: number): PlannedExpression {
    if (node.kind === "text") return { ...node, isKey: true };
    if (node.kind === "chars" || node.kind === "regex")
      return { kind: "text", span: node.span, body: node, isKey: true };
    if (node.kind !== "call") return oftenYieldsChild(node) ? mapChildren(node, (each) => asKey(each, calls)) : node;
    const rule = facts.rule(node.rule);
    if (calls === MOST_CALLS || rule.memo || facts.leftCycle(rule.id)) return node;
    const body = asKey(rule.body, calls + 1);
    const id = idInRole(rule.id, "key");
    const marks =
      findAll(body, "text").some(({ isKey }) => isKey) ||
      findAll(body, "call").some((each) => rules.get(each.rule)?.role === "key");
    if (!marks) return node;
    rules.set(id, { ...rule, id, role: "key", body });
    return { ...node, rule: id };
  }

  function visit(node: PlannedExpression, inDict: boolean): PlannedExpression {
    if (node.kind === "bind" && node.name === "key" && inDict) return { ...node, body: asKey(node.body, 0) };
    return mapChildren(node, (child) => visit(child, holdsEntries(node, inDict)));
  }

  for (const rule of facts.grammar.rules.values()) {
    rules.set(rule.id, { ...rule, body: visit(rule.body, readsEntries.has(rule.id)) });
  }
  return { ...facts.grammar, rules };
}

/** Whether the children of `node` match entries of a dict, given whether it does. */
function holdsEntries(node: PlannedExpression, inDict: boolean): boolean {
  return node.kind === "dict" || (inDict && node.kind !== "bind");
}

function rulesOfEntries(facts: PlannedFacts): Set<RuleId> {
  const found = new Set<RuleId>();
  const search = (node: PlannedExpression, inDict: boolean): void => {
    if (node.kind === "call" && inDict) found.add(node.rule);
    for (const child of children(node)) search(child, holdsEntries(node, inDict));
  };
  for (const { body } of facts.grammar.rules.values()) search(body, false);
  for (const id of found) search(facts.rule(id).body, true);
  return found;
}
