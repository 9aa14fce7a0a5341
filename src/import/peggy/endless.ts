import { cycles } from "../../compiler/model/graph.js";
import { callsIn, childrenOf, type ast, type Node } from "./read.js";

/** The rules that always come to call themselves, and so never match. Peggy accepts them, and Descant does not. */
export function endlessRules(rules: readonly ast.Rule[]): Set<string> {
  const endless = new Map(rules.map((rule) => [rule.name, rule.expression]));
  const canEnd = (node: Node): boolean => {
    if (node.type === "rule_ref") return !endless.has(node.name);
    if (node.type === "choice") return node.alternatives.some(canEnd);
    if (node.type === "optional" || node.type === "zero_or_more" || node.type === "simple_not") return true;
    return (node.type === "repeated" && (node.min ?? node.max).value === 0) || childrenOf(node).every(canEnd);
  };
  for (let before = Infinity; endless.size < before;) {
    before = endless.size;
    for (const [name, body] of endless) if (canEnd(body)) endless.delete(name);
  }
  return new Set(cycles(endless.keys(), (name) => callsIn(endless.get(name))).flat());
}
