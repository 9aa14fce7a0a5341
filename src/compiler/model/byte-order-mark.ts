import type { AST } from "@eslint-community/regexpp";
import { patternOf, setOfElement, type RegexText } from "./regex.js";

export const BYTE_ORDER_MARK = 0xfeff;

const LEADING_MARK = "(?<![^])\\ufeff";

/** The source of a regex that matches as `regex` would if the text had no byte-order mark at its beginning. */
export function blindToByteOrderMark(regex: RegexText): string {
  const alternatives = (node: { alternatives: AST.Alternative[] }, looksBack: boolean): string =>
    node.alternatives.map(({ elements }) => elements.map((each) => element(each, looksBack)).join("")).join("|");

  function element(node: AST.Element, looksBack: boolean): string {
    if (node.type === "Quantifier") return element(node.element, looksBack) + node.raw.slice(node.element.raw.length);
    if (node.type === "Assertion" && node.kind === "start") return `(?:^|(?<=${LEADING_MARK}))`;
    if ("alternatives" in node) {
      const head = node.raw.slice(0, (node.alternatives[0]?.start ?? 0) - node.start);
      return `${head}${alternatives(node, looksBack || (node.type === "Assertion" && node.kind === "lookbehind"))})`;
    }
    // A match begins after the mark, so only a lookbehind can reach it.
    const takesMark =
      looksBack && (node.type === "Backreference" || setOfElement(node, regex.flags)?.has(BYTE_ORDER_MARK));
    return takesMark ? `(?:(?!${LEADING_MARK})${node.raw})` : node.raw;
  }

  return alternatives(patternOf(regex), false);
}
