import type { AST } from "@eslint-community/regexpp";
import { ANYTHING, bitsOfSet, NO_CHARS, type CharBits } from "../model/char-bits.js";
import { patternOf, setOfElement, type RegexText } from "../model/regex.js";

/** How a match can begin. */
export interface Start {
  /** At any other next character, the expression consumes nothing and has no effect. */
  readonly chars: CharBits;
  /** Whether it can succeed at such another character. */
  readonly passes: boolean;
}

export const PASSES: Start = { chars: NO_CHARS, passes: true };
export const FAILS: Start = { chars: NO_CHARS, passes: false };

export function startOfEither(starts: readonly Start[]): Start {
  return starts.reduce((a, b) => ({ chars: a.chars | b.chars, passes: a.passes || b.passes }), FAILS);
}

export function startOfSequence<T>(items: readonly T[], startOf: (item: T) => Start): Start {
  let chars = NO_CHARS;
  for (const item of items) {
    const start = startOf(item);
    chars |= start.chars;
    if (!start.passes) return { chars, passes: false };
  }
  return { chars, passes: true };
}

const starts = new Map<string, Start>();

export function regexStart(regex: RegexText): Start {
  const ofAlternatives = ({ alternatives }: { alternatives: AST.Alternative[] }): Start =>
    startOfEither(alternatives.map(({ elements }) => startOfSequence(elements, ofElement)));

  function ofElement(element: AST.Element): Start {
    const set = setOfElement(element, regex.flags);
    if (set) return { chars: bitsOfSet(set), passes: false };
    if (element.type === "Assertion") return PASSES;
    if (element.type === "Group" || element.type === "CapturingGroup") return ofAlternatives(element);
    if (element.type !== "Quantifier") return { chars: ANYTHING, passes: true };
    const start = ofElement(element.element);
    return { ...start, passes: start.passes || element.min === 0 };
  }

  const key = `${regex.flags}/${regex.source}`;
  const start = starts.get(key) ?? ofAlternatives(patternOf(regex));
  starts.set(key, start);
  return start;
}
