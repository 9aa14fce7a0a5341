import { NO_CHARS } from "../model/char-bits.js";
import type { Expression, Node } from "../model/expression.js";
import { isTransparent } from "../model/kinds.js";
import type { Facts } from "./facts.js";

/** The most rules to look through. */
const MOST_CALLS = 8;

/** Whether `token` surely fails where the keyword `other` matches, as `!reserved [a-z]+` does at a reserved word. */
export function rulesOut(token: Expression, other: Expression, facts: Facts): boolean {
  if (other.kind !== "literal") return false;
  const keyword: Node<"literal"> = other;

  function inner(node: Expression, calls: number): Expression | undefined {
    if (node.kind === "call") return calls < MOST_CALLS ? facts.rule(node.rule).body : undefined;
    return isTransparent(node) || node.kind === "lexeme" ? node.body : undefined;
  }

  function matches(node: Expression, calls: number): boolean {
    if (node.kind === "choice") return node.alternatives.some((each) => matches(each, calls));
    if (node.kind === "literal") {
      const isSameText = node.caseless
        ? node.text.toLowerCase() === keyword.text.toLowerCase()
        : !keyword.caseless && node.text === keyword.text;
      return isSameText && (!node.wordChars || node.wordChars.source === keyword.wordChars?.source);
    }
    const body = inner(node, calls);
    return !!body && matches(body, calls + Number(node.kind === "call"));
  }

  function fails(node: Expression | undefined, calls: number): boolean {
    if (!node) return false;
    const { chars, matchesEmpty } = facts.first(node);
    if (!matchesEmpty && (chars & facts.first(keyword).chars) === NO_CHARS) return true;
    if (node.kind === "choice") return node.alternatives.every((each) => fails(each, calls));
    if (node.kind === "lookahead") return node.negative && matches(node.body, calls);
    return node.kind === "sequence"
      ? fails(node.elements[0], calls)
      : fails(inner(node, calls), calls + Number(node.kind === "call"));
  }

  return fails(token, 0);
}
