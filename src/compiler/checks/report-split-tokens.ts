import { ANY_CHARACTER, charClass } from "../model/char-class.js";
import type { SourceExpression, SourceNode } from "../model/expression.js";
import type { Check } from "./check.js";
import { quote } from "./expressions.js";
import { reachedWithSkipping } from "./skipping.js";

const WORD = charClass("[\\p{ID_Continue}$]").set;

interface Class extends Pick<SourceNode<"chars">, "class" | "min" | "max"> {
  readonly skips: boolean;
}

export const reportSplitTokens: Check = ({ facts }, report) => {
  for (const node of reachedWithSkipping(facts)) {
    if (node.kind !== "sequence") continue;
    const classes = node.elements.map(classIn);
    let reported = -1;
    for (const [index, element] of node.elements.entries()) {
      const [first, second] = [classes[index], classes[index + 1]];
      const next = node.elements[index + 1];
      if (!first || !second?.skips || !next || !looksLikeOneToken(first, second)) continue;
      if (reported !== index) {
        const message = `text is skipped between ${quote(element.span)} and ${quote(next.span)}, so they are two tokens`;
        report("split-token", element.span, message, "put `@token(…)` around them, or `@token` before the rule");
      }
      reported = index + 1;
    }
  }
};

/** A class with a name or `~` of its own is meant to stand alone, so it does not count. */
function classIn(node: SourceExpression): Class | undefined {
  if (node.kind === "optional") {
    const body = classIn(node.body);
    return body && { ...body, min: 0 };
  }
  if (node.kind !== "lexeme" || node.body.kind !== "chars" || node.body.class === ANY_CHARACTER) return undefined;
  return { ...node.body, skips: node.skip !== undefined };
}

/**
 * `[a-z]+ [0-9]+` may well be a word and a number, and `[+\-] [0-9]+` an operator and its operand, so they pass.
 * A head with a tail (`[a-z] [a-z0-9]*`, `[a-z]+ [0-9]*`) and an optional sign (`[+\-]? [0-9]+`) do not.
 */
function looksLikeOneToken(first: Class, second: Class): boolean {
  const [head, tail] = [first.class.set, second.class.set];
  const isAlike = !head.isDisjointWith(tail) || (!head.isDisjointWith(WORD) && !tail.isDisjointWith(WORD));
  if (first.max > 1) return second.min === 0 && second.max > 1 && head.isSubsetOf(WORD) && tail.isSubsetOf(WORD);
  return isAlike || (first.min === 0 && head.has(0x2d) && tail.has(0x31));
}
