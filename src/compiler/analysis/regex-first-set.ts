import type { AST } from "@eslint-community/regexpp";
import { ANYTHING, bitsOfSet, NO_CHARS, type CharBits } from "../model/char-bits.js";
import { patternOf, setOfElement, type RegexText } from "../model/regex.js";
import { WeakCache } from "../model/weak-cache.js";

/** A FIRST set: the characters that a match can begin with. */
export interface FirstSet {
  /** At any other next character, the expression consumes nothing and has no effect. */
  readonly chars: CharBits;
  /** Whether it can succeed at such another character. */
  readonly matchesEmpty: boolean;
}

export const EMPTY_MATCH: FirstSet = { chars: NO_CHARS, matchesEmpty: true };
export const NO_MATCH: FirstSet = { chars: NO_CHARS, matchesEmpty: false };

export function unionOfFirstSets(firstSets: readonly FirstSet[]): FirstSet {
  return firstSets.reduce(
    (a, b) => ({ chars: a.chars | b.chars, matchesEmpty: a.matchesEmpty || b.matchesEmpty }),
    NO_MATCH,
  );
}

export function firstSetOfSequence<T>(elements: readonly T[], firstSetOf: (element: T) => FirstSet): FirstSet {
  let chars = NO_CHARS;
  for (const element of elements) {
    const first = firstSetOf(element);
    chars |= first.chars;
    if (!first.matchesEmpty) return { chars, matchesEmpty: false };
  }
  return { chars, matchesEmpty: true };
}

const firstSets = new WeakCache<FirstSet>();

export function firstSetOfRegex(regex: RegexText): FirstSet {
  const ofAlternatives = ({ alternatives }: { alternatives: AST.Alternative[] }): FirstSet =>
    unionOfFirstSets(alternatives.map(({ elements }) => firstSetOfSequence(elements, ofElement)));

  function ofElement(element: AST.Element): FirstSet {
    const set = setOfElement(element, regex.flags);
    if (set) return { chars: bitsOfSet(set), matchesEmpty: false };
    if (element.type === "Assertion") return EMPTY_MATCH;
    if (element.type === "Group" || element.type === "CapturingGroup") return ofAlternatives(element);
    if (element.type !== "Quantifier") return { chars: ANYTHING, matchesEmpty: true };
    const first = ofElement(element.element);
    return { ...first, matchesEmpty: first.matchesEmpty || element.min === 0 };
  }

  const key = `${regex.flags}/${regex.source}`;
  const first = firstSets.get(key) ?? ofAlternatives(patternOf(regex));
  firstSets.set(key, first);
  return first;
}
