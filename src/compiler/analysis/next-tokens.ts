import { ANYTHING, bitsOfSet, NO_CHARS, type CharBits } from "../model/char-bits.js";
import type { PlannedExpression } from "../model/expression.js";
import { isTerminal } from "../model/kinds.js";
import type { PlannedFacts } from "./facts.js";
import { leastFixedPoint, type Fact } from "./fixed-point.js";
import { isQuoted } from "./long-runs.js";
import { headChildren } from "./nullable.js";
import { leadingElements } from "./search.js";

/** Past this many, literals are only told apart by their first characters. */
const MOST_LITERALS = 100;

/** The tokens that can come at a position: a FIRST or FOLLOW set that says how far each token goes. */
export interface NextTokens {
  readonly first: CharBits;
  /** The literals that some of them begin with, in lower case, and the first characters of the others. */
  readonly literals: ReadonlySet<string>;
  readonly others: CharBits;
  /** The first characters of those that can end in the middle of a word or a string. */
  readonly short: CharBits;
  /** The characters of which some take a whole run. */
  readonly words: CharBits;
  /** A match of `scan` can end here, and the next attempt begins with any character. */
  readonly endsMatch: boolean;
}

export const NO_TOKEN: NextTokens = {
  first: NO_CHARS,
  literals: new Set(),
  others: NO_CHARS,
  short: NO_CHARS,
  words: NO_CHARS,
  endsMatch: false,
};

export const ANY_TOKEN: NextTokens = { ...NO_TOKEN, first: ANYTHING, others: ANYTHING, short: ANYTHING };

export function either(...all: readonly NextTokens[]): NextTokens {
  return all.reduce((a, b) => {
    const first = a.first | b.first;
    const literals = a.literals.size === 0 ? b.literals : new Set([...a.literals, ...b.literals]);
    const others = literals.size > MOST_LITERALS ? first : a.others | b.others;
    return {
      first,
      literals: others === first ? NO_TOKEN.literals : literals,
      others,
      short: a.short | b.short,
      words: a.words | b.words,
      endsMatch: a.endsMatch || b.endsMatch,
    };
  }, NO_TOKEN);
}

/** Whether `after`, which has all the tokens of `before`, adds nothing that matters. */
export function addsNothing(before: NextTokens, after: NextTokens): boolean {
  const keys = ["first", "others", "short", "words", "endsMatch"] as const;
  return keys.every((key) => before[key] === after[key]) && before.literals.size === after.literals.size;
}

/** The characters at which a token of each can begin at once. */
export function overlapOf(a: NextTokens, b: NextTokens): CharBits {
  const common = a.first & b.first;
  if (common === NO_CHARS) return common;
  const areAlike = [...a.literals].some((one) =>
    [...b.literals].some((other) => one.startsWith(other) || other.startsWith(one)),
  );
  return areAlike ? common : common & (a.others | b.others);
}

export function firstTokens(facts: PlannedFacts): Fact<NextTokens, PlannedExpression> {
  function token(node: PlannedExpression): NextTokens {
    const first = facts.first(node).chars;
    const elements = leadingElements(node, facts).filter(({ kind }) => kind !== "lexeme" && kind !== "lookahead");
    const [head] = elements;
    if (!head || head.kind === "error") return NO_TOKEN;
    if (head.kind === "choice" && head !== node && !facts.nullable(head))
      return either(...head.alternatives.map(token));
    const words = elements.reduce(
      (bits, each) => (each.kind === "chars" && each.max === Infinity ? bits | bitsOfSet(each.class.set) : bits),
      head.kind === "literal" && head.wordChars ? bitsOfSet(head.wordChars.set) : NO_CHARS,
    );
    const literal = head.kind === "literal" && head.text !== "" ? head : undefined;
    const isWhole = words !== NO_CHARS || elements.some(({ kind }) => kind === "repeat" || kind === "list");
    // The blank keeps a keyword from being taken for the beginning of a longer one.
    const literals = new Set(literal && [literal.text.toLowerCase() + (literal.wordChars ? " " : "")]);
    return {
      first,
      literals,
      others: literal ? NO_CHARS : first,
      short: isWhole ? NO_CHARS : first,
      words,
      endsMatch: false,
    };
  }

  return leastFixedPoint<NextTokens, PlannedExpression>(facts.grammar, facts.calls, {
    bottom: NO_TOKEN,
    equal: addsNothing,
    derive(node, of, ofRule) {
      if (node.kind === "call") return ofRule(node.rule);
      if (node.kind === "lookahead") return NO_TOKEN;
      if (node.kind === "skipTo") return ANY_TOKEN;
      const isToken = isTerminal(node) || (node.kind === "lexeme" && !recurses(node, facts)) || isQuoted(node, facts);
      return isToken ? token(node) : either(...headChildren(node, facts.nullable).map(of));
    },
  });
}

function recurses(node: PlannedExpression, facts: PlannedFacts): boolean {
  return facts.headCalls(node).some((id) => facts.calls.recursive.has(id));
}
