import { OUTLINE_TRAITS } from "../../../../runtime/reprint/cells.js";
import type { PlannedFacts } from "../../analysis/facts.js";
import { bitsOfSet, isWithin } from "../../model/char-bits.js";
import { charClass } from "../../model/char-class.js";
import type { PlannedExpression } from "../../model/expression.js";
import { reachable } from "../../model/graph.js";
import { children, unwrap } from "../../model/walk.js";

const COMMENT_STARTS = bitsOfSet(charClass("[#;/%!\\-]").set);

/** `root` and all that it holds or calls, lookaheads aside. */
function partsOf(root: PlannedExpression, facts: PlannedFacts): PlannedExpression[] {
  const inside = (node: PlannedExpression): readonly PlannedExpression[] =>
    node.kind === "call" ? [facts.rule(node.rule).body] : node.kind === "lookahead" ? [] : children(node);
  return [...reachable([root], inside)];
}

/** A token of an outline. `isValue`: the value is made from its text. */
export function leafOf(body: PlannedExpression, isValue: boolean, facts: PlannedFacts): PlannedExpression {
  const terminals = partsOf(body, facts).filter(({ kind }) =>
    ["literal", "chars", "regex", "same", "skipTo", "anchor"].includes(kind),
  );
  const literals = terminals.flatMap((each) =>
    each.kind === "literal" && each.text !== "" && each.text === each.text.trim() ? each : [],
  );
  const isLiteral = literals.length > 0 && literals.length === terminals.length;
  const { value, fixed, caseless } = OUTLINE_TRAITS;
  const isCaseless = isLiteral && literals.every((each) => each.caseless || !/\p{L}/u.test(each.text));
  const outline = (isValue ? value : 0) | (isLiteral ? fixed : 0) | (isCaseless ? caseless : 0);
  return { kind: "text", span: body.span, body, leaf: { isLiteral, outline } };
}

/** Whether an expression that the value does not record looks like a comment: a mark such as `#`, then any text. */
export function isSpelledOutComment(node: PlannedExpression, facts: PlannedFacts): boolean {
  const inner = unwrap(node);
  const isShort =
    inner.kind === "lexeme" || inner.kind === "call" || (inner.kind === "sequence" && inner.elements.length <= 3);
  if (!isShort || facts.nullable(node) || !isWithin(facts.first(node).chars, COMMENT_STARTS)) return false;
  const parts = partsOf(node, facts);
  const isFreeText = (each: PlannedExpression): boolean =>
    each.kind === "skipTo" ||
    (each.kind === "chars" && each.class.set.size > 1e6) ||
    (each.kind === "regex" && /\[\^|\.[*+]/.test(each.source));
  const isStructured = (each: PlannedExpression): boolean =>
    ["bind", "nested", "same", "condition", "shared", "infix"].includes(each.kind);
  return parts.length <= 40 && parts.some(isFreeText) && !parts.some(isStructured);
}
