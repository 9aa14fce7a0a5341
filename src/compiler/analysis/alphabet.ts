import { LINE_BREAKS, ANYTHING, ASCII, bitsOfSet, isWithin, NO_CHARS, type CharBits } from "../model/char-bits.js";
import type { Expression } from "../model/expression.js";
import { isTerminal } from "../model/kinds.js";
import { regexAsExpression } from "../model/regex-expression.js";
import { children } from "../model/walk.js";
import type { Facts } from "./facts.js";

/**
 * The characters that `root` can consume, in lookaheads and skipped text too; undefined if that is nearly all.
 * It leaves out the parts that `ignores` accepts.
 */
export function alphabetOf(
  root: Expression,
  facts: Facts,
  ignores?: (node: Expression) => boolean,
): CharBits | undefined {
  function own(node: Expression): CharBits {
    // Any other expression consumes only what its children do.
    if (node.kind === "anchor") return node.at === "lineEnd" ? LINE_BREAKS : NO_CHARS;
    if (["skipTo", "indented", "aligned", "recover"].includes(node.kind)) return ANYTHING;
    if (!isTerminal(node)) return NO_CHARS;
    switch (node.kind) {
      case "literal":
        return [...node.text].reduce((bits, text) => bits | facts.first({ ...node, text }).chars, NO_CHARS);
      case "chars":
        return bitsOfSet(node.class.set);
      case "regex":
        return regexAsExpression(node) ? NO_CHARS : ANYTHING;
      case "same":
      case "invalid":
        return ANYTHING;
    }
  }

  let bits = NO_CHARS;
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (ignores?.(node)) continue;
    bits |= own(node);
    if (isWithin(ASCII, bits)) return undefined;
    const rule = node.kind === "call" ? node.rule : node.kind === "lexeme" ? node.skip : undefined;
    const inside =
      rule !== undefined ? facts.rule(rule).body : node.kind === "regex" ? regexAsExpression(node) : undefined;
    for (const each of [...children(node), ...(inside ? [inside] : [])]) nodes.add(each);
  }
  return bits;
}
