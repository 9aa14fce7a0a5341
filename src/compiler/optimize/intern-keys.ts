import type { Facts } from "../analysis/facts.js";
import type { Expression, RuleId } from "../model/expression.js";
import type { Grammar } from "../model/grammar.js";
import { children, findAll, mapChildren } from "../model/walk.js";

/** Ends the id of the copy of a rule that reads keys. */
export const AS_KEY = " as key";

/** How many calls may lie between a key and its text. */
const MOST_CALLS = 3;

/** Their token is, or often is, that of a child. */
const PASSING: readonly string[] = ["lexeme", "expect", "bracket", "choice", "sequence", "combine"];

/** Marks the text that becomes a dict's key, so that a key seen before is neither copied nor hashed again. */
export function internKeys(facts: Facts): Grammar {
  const rules = new Map(facts.grammar.rules);
  const readsEntries = rulesOfEntries(facts);

  function asKey(node: Expression, calls: number): Expression {
    if (node.kind === "text") return { ...node, isKey: true };
    if (node.kind === "chars" || node.kind === "regex")
      return { kind: "text", span: node.span, body: node, isKey: true };
    if (node.kind !== "call")
      return PASSING.includes(node.kind) ? mapChildren(node, (each) => asKey(each, calls)) : node;
    const rule = facts.rule(node.rule);
    if (calls === MOST_CALLS || rule.memo || facts.leftCycle(rule.id)) return node;
    const body = asKey(rule.body, calls + 1);
    const id = rule.id + AS_KEY;
    const marks =
      findAll(body, "text").some(({ isKey }) => isKey) ||
      findAll(body, "call").some((each) => each.rule.endsWith(AS_KEY));
    if (!marks) return node;
    rules.set(id, { ...rule, id, copyOf: rule.copyOf ?? rule.id, body });
    return { ...node, rule: id };
  }

  function visit(node: Expression, inDict: boolean): Expression {
    if (node.kind === "bind" && node.name === "key" && inDict) return { ...node, body: asKey(node.body, 0) };
    return mapChildren(node, (child) => visit(child, holdsEntries(node, inDict)));
  }

  for (const rule of facts.grammar.rules.values()) {
    rules.set(rule.id, { ...rule, body: visit(rule.body, readsEntries.has(rule.id)) });
  }
  return { ...facts.grammar, rules };
}

/** Whether the children of `node` match entries of a dict, given whether it does. */
function holdsEntries(node: Expression, inDict: boolean): boolean {
  return node.kind === "dict" || (inDict && node.kind !== "bind");
}

function rulesOfEntries(facts: Facts): Set<RuleId> {
  const found = new Set<RuleId>();
  const search = (node: Expression, inDict: boolean): void => {
    if (node.kind === "call" && inDict) found.add(node.rule);
    for (const child of children(node)) search(child, holdsEntries(node, inDict));
  };
  for (const { body } of facts.grammar.rules.values()) search(body, false);
  for (const id of found) search(facts.rule(id).body, true);
  return found;
}
