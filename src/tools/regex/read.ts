import type { AST } from "@eslint-community/regexpp";
import { charClass } from "../../compiler/model/char-class.js";
import { patternOf, setOfElement, type RegexText } from "../../compiler/model/regex.js";
import { all, any, END, NoRegex, not, oneOf, type Pattern } from "./pattern.js";

const WITHIN_LINE = oneOf(charClass("[^\\n\\r\\u2028\\u2029]").set);
const CASELESS_WORD = oneOf(charClass("[\\w\\u017f\\u212a]").set);

/** A regex as a pattern that needs no flags, so that it can be part of another. */
export function readRegex(regex: RegexText): Pattern {
  const { flags } = regex;
  const ofAlternatives = ({ alternatives }: { alternatives: readonly AST.Alternative[] }): Pattern =>
    any(...alternatives.map(({ elements }) => all(...elements.map(ofElement))));

  function ofElement(element: AST.Element): Pattern {
    const set = setOfElement(element, flags);
    if (set) {
      const isUnchanged = element.type !== "Character" && setOfElement(element, "")?.equals(set);
      return oneOf(set, isUnchanged ? element.raw : undefined);
    }
    switch (element.type) {
      case "Quantifier":
        return {
          kind: "loop",
          body: ofElement(element.element),
          min: element.min,
          max: element.max,
          lazy: !element.greedy,
        };
      case "Group":
        return ofAlternatives(element);
      case "CapturingGroup": {
        const body = ofAlternatives(element);
        return element.references.length > 0 ? { kind: "capture", key: element, body } : body;
      }
      case "Backreference":
        if (flags.includes("i")) throw new NoRegex("a caseless backreference cannot be part of another regex");
        return { kind: "reference", key: element.resolved };
      case "Assertion":
        return ofAssertion(element);
      case "Character":
      case "CharacterSet":
      case "CharacterClass":
      case "ExpressionCharacterClass":
        throw new Error(`internal error: ${element.raw} is not of Unicode mode`);
    }
  }

  function ofAssertion(assertion: AST.Assertion): Pattern {
    switch (assertion.kind) {
      case "start":
        return flags.includes("m") ? not(WITHIN_LINE, true) : { kind: "edge", source: "^" };
      case "end":
        return flags.includes("m") ? not(WITHIN_LINE) : END;
      case "word": {
        if (!flags.includes("i")) return { kind: "edge", source: assertion.negate ? "\\B" : "\\b" };
        const word = (behind: boolean, negative: boolean): Pattern => ({
          kind: "look",
          body: CASELESS_WORD,
          behind,
          negative,
        });
        const { negate } = assertion;
        return any(all(word(true, false), word(false, !negate)), all(word(true, true), word(false, negate)));
      }
      case "lookahead":
      case "lookbehind": {
        const behind = assertion.kind === "lookbehind";
        return { kind: "look", body: ofAlternatives(assertion), negative: assertion.negate, behind };
      }
    }
  }

  return ofAlternatives(patternOf(regex));
}
