import type { AST } from "@eslint-community/regexpp";
import type { SourceExpression, SourceNode } from "../../model/expression.js";
import { patternOf, type RegexText } from "../../model/regex.js";
import { sampleOfElement, sampleOfRegex, sampleOfSet } from "../../model/samples.js";
import { choiceOf, sequenceOf } from "../../model/walk.js";

export function regexOfPattern(node: SourceNode<"chars" | "regex">): RegexText {
  if (node.kind === "regex") return node;
  const { min, max } = node;
  const bounds = max === Infinity ? ["*", "+"][min] : min === 1 && max === 1 ? "" : undefined;
  return { source: node.class.source + (bounds ?? `{${min},${max === Infinity ? "" : max}}`), flags: "" };
}

export function sampleOfPattern(node: SourceNode<"chars" | "regex">): string {
  return node.kind === "regex" ? sampleOfRegex(node) : sampleOfSet(node.class.set).repeat(node.min);
}

/** A regex with named groups, as an expression that has each group under its name and the shortest text between them. */
export function groupsAsNames(regex: SourceNode<"regex">): SourceExpression {
  const { span, flags } = regex;
  const ofAlternatives = ({ alternatives }: { alternatives: AST.Alternative[] }): SourceExpression =>
    choiceOf(
      alternatives.map(({ elements }) => sequenceOf(elements.map(ofElement), span)),
      span,
    );

  function ofElement(element: AST.Element): SourceExpression {
    if (element.type === "Backreference" && typeof element.ref === "string")
      return { kind: "same", span, name: element.ref };
    const hasNames = element.type !== "Assertion" && /\(\?<[^=!]/.test(element.raw);
    if (hasNames && element.type === "Quantifier") {
      const { min } = element;
      const body = ofElement(element.element);
      return min === 0 ? { kind: "optional", span, body } : { kind: "repeat", span, body, min, max: min };
    }
    if (hasNames && element.type === "CapturingGroup" && element.name !== null) {
      const inside = element.alternatives.map(({ raw }) => raw).join("|");
      // A reference to another group means nothing outside the whole regex.
      const source = /\\[k1-9]/.test(inside) ? "[^]*" : `(?:${inside})(?![^])`;
      const groups = regex.groups.filter(({ name }) => inside.includes(`(?<${name}>`));
      const body = { ...regex, source, groups };
      return { kind: "bind", span, name: element.name, list: false, style: { full: false, spans: false }, body };
    }
    if (hasNames && (element.type === "Group" || element.type === "CapturingGroup")) return ofAlternatives(element);
    return { kind: "literal", span, text: sampleOfElement(element, flags), caseless: false };
  }
  return ofAlternatives(patternOf(regex));
}
