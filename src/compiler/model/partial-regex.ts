import type { AST } from "@eslint-community/regexpp";
import { patternOf, setOfElement, type RegexText } from "./regex.js";

const END = "(?![^])";

/**
 * A regex that tries the same things in the same order, but in which every part also matches at the end of the text.
 * So it reaches the end exactly when more input could change the original's match.
 */
export function partialRegex(regex: RegexText): RegexText & { readonly withinLine: boolean } {
  let withinLine = true;
  const copying = new Set<AST.Node>();

  const alternatives = (node: { alternatives: AST.Alternative[] }, isCopy: boolean): string =>
    node.alternatives.map(({ elements }) => elements.map((each) => element(each, isCopy)).join("")).join("|");

  /** A copy stands beside its original, so it must not add groups. */
  function copyOf(node: AST.CapturingGroup | AST.LookaheadAssertion): string {
    if (copying.has(node)) return "";
    copying.add(node);
    const source = alternatives(node, true);
    copying.delete(node);
    return source;
  }

  function element(node: AST.Element, isCopy: boolean): string {
    if (setOfElement(node, regex.flags)?.has(10)) withinLine = false;
    switch (node.type) {
      case "Quantifier":
        return element(node.element, isCopy) + node.raw.slice(node.element.raw.length);
      case "Group":
      case "CapturingGroup": {
        const head = node.type === "Group" || isCopy ? "?:" : node.name === null ? "" : `?<${node.name}>`;
        return `(${head}${alternatives(node, isCopy)})`;
      }
      case "Backreference":
        return `(?:${node.raw}|(?:${[node.resolved].flat().map(copyOf).join("|")})${END})`;
      case "Assertion":
        return `(?:(?:${node.kind === "lookahead" ? copyOf(node) : ""})${END}|${isCopy ? "" : node.raw})`;
      case "Character":
      case "CharacterSet":
      case "CharacterClass":
      case "ExpressionCharacterClass":
        return `(?:${node.raw}|${END})`;
    }
  }

  const source = alternatives(patternOf(regex), false);
  return { source, flags: regex.flags, withinLine };
}
