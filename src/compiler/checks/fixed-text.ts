import type { AST } from "@eslint-community/regexpp";
import type { CharSet } from "refa";
import { ZERO } from "../analysis/counts.js";
import type { SourceFacts } from "../analysis/facts.js";
import { leastFixedPoint, type Fact } from "../analysis/fixed-point.js";
import { isEffectful } from "../analysis/traits.js";
import { charClass } from "../model/char-class.js";
import type { SourceExpression, RuleId } from "../model/expression.js";
import { yieldsItemsOfBody } from "../model/kinds.js";
import { patternOf, setOfElement } from "../model/regex.js";
import { children } from "../model/walk.js";
import { JS } from "../model/regex-libraries.cjs";

const WHITESPACE = charClass("[\\s]").set;

/**
 * Whether an expression can yield something worth keeping. These are not: literals and keywords, however they are
 * combined or spelt (`[eE]`, `/;+/`), whitespace, what `@same` repeats, and the result of an action that is there for
 * its effect.
 */
export function carriesValue(facts: SourceFacts): Fact<boolean, SourceExpression> {
  function derive(
    node: SourceExpression,
    of: Fact<boolean, SourceExpression>,
    ofRule: (rule: RuleId) => boolean,
  ): boolean {
    if (node.kind === "text") return variesInText(node.body);
    if (facts.count(node) <= ZERO) return false;
    if (node.kind === "scope") return !isEffectful(node.result);
    if (node.kind === "infix" || node.kind === "located" || node.kind === "dict") return true;
    return yieldsItemsOfBody(node) ? of(node.body) : varies(node, of, ofRule);
  }
  const variesInText = leastFixedPoint(facts.grammar, facts.calls, { bottom: false, derive: varies });
  return leastFixedPoint(facts.grammar, facts.calls, { bottom: false, derive });
}

function varies(
  node: SourceExpression,
  of: Fact<boolean, SourceExpression>,
  ofRule: (rule: RuleId) => boolean,
): boolean {
  if (node.kind === "call") return ofRule(node.rule);
  if (node.kind === "chars") return !isFixed(node.class.set);
  if (node.kind === "regex") return patternVaries(patternOf(node), node.flags);
  return node.kind === "skipTo" || (node.kind !== "lookahead" && children(node).some((child) => of(child)));
}

function patternVaries({ alternatives }: { alternatives: AST.Alternative[] }, flags: string): boolean {
  const elementVaries = (element: AST.Element): boolean => {
    if (element.type === "Quantifier") return elementVaries(element.element);
    if (element.type === "Group" || element.type === "CapturingGroup") return patternVaries(element, flags);
    const set = setOfElement(element, flags);
    return !!set && !isFixed(set);
  };
  return alternatives.some(({ elements }) => elements.some(elementVaries));
}

/** Whitespace, or one character in any of its cases. */
function isFixed(set: CharSet): boolean {
  if (set.size === 1 || set.isSubsetOf(WHITESPACE)) return true;
  const first = set.ranges[0]?.min ?? 0;
  return set.size <= 4 && set.isSubsetOf(JS.createCharSet([first], { unicode: true, ignoreCase: true }));
}
