import { leastFixedPoint, type Equations } from "../analysis/fixed-point.js";
import { alwaysMatchesEquations } from "../analysis/nullable.js";
import type { SourceFacts } from "../analysis/facts.js";
import type { Expression, SourceExpression } from "../model/expression.js";
import { unwrap } from "../model/walk.js";
import type { Check } from "./check.js";
import { allOfKind, isInImportedTemplate, quote } from "./expressions.js";
import { regexSurelyMatches } from "../analysis/match-on-known-prefix.js";

const FIX = "make each round consume something, as in `a*` for `(a?)*` or `(a | b)*` for `(a* b*)*`";

export const reportEmptyLoops: Check = ({ grammar, facts }, report) => {
  const matchesNothing = leastFixedPoint<boolean, Expression>(grammar, facts.calls, emptyMatchEquations(facts));
  const isEmpty = (node: SourceExpression): boolean => matchesNothing(node) || unwrap(node).kind === "lookahead";

  for (const { node, rule } of [...allOfKind(grammar, "repeat"), ...allOfKind(grammar, "indented")]) {
    const isCounted = node.kind === "repeat" && (node.max < Infinity || node.count !== undefined);
    // The compiler made the loop around a skip expression.
    if (isCounted || (rule.origin === "skip" && node === rule.body)) continue;
    if (!isEmpty(node.body) || isInImportedTemplate(node.span, rule)) continue;
    report("empty-loop", node.span, `${quote(node.body.span)} is repeated but can match nothing`, FIX);
  }
  for (const { node, rule } of allOfKind(grammar, "list")) {
    if (!isEmpty(node.body) || !isEmpty(node.separator) || isInImportedTemplate(node.span, rule)) continue;
    const message = "both the item and the separator of this list can match nothing";
    report("empty-loop", node.span, message, "make one of them consume something");
  }
};

/**
 * Whether an expression falls back to an empty match on any input. An empty match that depends on an anchor, a
 * lookahead, a condition, a count, `@same` or `@skipTo` does not count: the grammar may well rule it out.
 */
function emptyMatchEquations(facts: SourceFacts): Equations<boolean> {
  const always = alwaysMatchesEquations((id) => !!facts.leftCycle(id));
  return {
    ...always,
    derive: (node, of, ofRule) =>
      node.kind === "regex" ? regexSurelyMatches(node, []) : always.derive(node, of, ofRule),
  };
}
