import type { Expression, RuleId } from "../model/expression.js";
import { children, descendants, resultBuildersOf } from "../model/walk.js";
import type { Facts } from "./facts.js";

/** The rules whose values an action under `@effects` may get. It may change them, so no such value can be used twice. */
export function rulesWithChangedValues(facts: Facts): Set<RuleId> {
  const found = new Set<RuleId>();
  const search = (node: Expression): void => {
    if (node.kind === "call") found.add(node.rule);
    else if (node.kind !== "text" && node.kind !== "combine") children(node).forEach(search);
  };
  const hasEffects = (node: Expression): boolean =>
    resultBuildersOf(node).some(({ result }) => result.kind === "code" && result.code.hasEffects);
  // An action also sees the names of the alternatives around it, so all of its rule counts.
  for (const { body } of facts.grammar.rules.values()) if (descendants(body).some(hasEffects)) search(body);
  for (const id of found) search(facts.rule(id).body);
  return found;
}
