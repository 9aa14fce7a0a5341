import { NEVER, ZERO } from "../analysis/counts.js";
import { leastFixedPoint, type Equations } from "../analysis/fixed-point.js";
import type { SourceFacts } from "../analysis/facts.js";
import type { SourceExpression } from "../model/expression.js";
import { children, elementsOf } from "../model/walk.js";

import type { Check } from "./check.js";
import { allOfKind, quote } from "./expressions.js";

export const reportEmptyNames: Check = ({ grammar, facts }, report) => {
  const awaitsOverride = leastFixedPoint(grammar, facts.calls, placeholderEquations(facts));
  for (const { node } of allOfKind(grammar, "bind")) {
    if (facts.count(node.body) !== ZERO || awaitsOverride(node.body)) continue;
    const message = `\`${node.name}\` names ${quote(node.body.span)}, which never yields an item`;
    report("empty-name", node.span, message, fixFor(node.body));
  }
};

/**
 * Whether a repeated or optional rule yields nothing only because it never matches, as in `x:hook?` with
 * `hook = @error("…")`. Such a rule is there to be overridden, or has been reported as having no base case.
 */
function placeholderEquations(facts: SourceFacts): Equations<boolean> {
  return {
    bottom: false,
    derive(node, of, ofRule) {
      if (node.kind === "call") return ofRule(node.rule);
      if (node.kind === "drop" || node.kind === "lookahead") return false;
      if ((node.kind === "optional" || node.kind === "repeat") && facts.count(node.body) === NEVER) return true;
      return children(node).some((child) => of(child));
    },
  };
}

function fixFor(body: SourceExpression): string {
  const drop = elementsOf(body).find((element) => element.kind === "drop");
  if (drop && !drop.implicit) return "remove the `~`, or the name";
  if (drop) return "`%literals drop` drops these literals, so name their text with `@text(…)`, or remove the name";
  return "give it a value with `@text(…)` or `(… => true)`, or remove the name";
}
