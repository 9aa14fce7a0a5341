import type { AST } from "@eslint-community/regexpp";
import type { CharSet } from "refa";
import type { SourceFacts } from "./facts.js";
import { bitsOfSet, NO_CHARS } from "../model/char-bits.js";
import type { SourceExpression, SourceNode } from "../model/expression.js";
import { isTransparent } from "../model/kinds.js";
import { regexAsExpression } from "../model/regex-expression.js";
import { patternOf, setOfElement, type RegexText } from "../model/regex.js";
import { setsOfLiteral, type KnownPrefix } from "./known-prefix.js";

/** A match that is certain. It ends at `end` if it is exact, and otherwise there or later. */
export interface Match {
  readonly end: number;
  readonly exact: boolean;
}

export type Outcome = Match | "fails" | "unknown";

const STEPS = 500;

/** The match that `body` makes, with skipping off, of every input that begins with `prefix`; undefined if in doubt. */
export function matchOnKnownPrefix(body: SourceExpression, prefix: KnownPrefix, facts: SourceFacts): Match | undefined {
  const outcome = outcomeOnKnownPrefix(body, prefix, facts);
  return typeof outcome === "string" ? undefined : outcome;
}

/** The same, telling a sure failure from doubt. */
export function outcomeOnKnownPrefix(body: SourceExpression, prefix: KnownPrefix, facts: SourceFacts): Outcome {
  const { sets } = prefix;
  let steps = STEPS;

  function fits(set: CharSet, at: number): boolean | undefined {
    const known = sets[at];
    if (known?.isSubsetOf(set)) return true;
    return known?.isDisjointWith(set) ? false : undefined;
  }

  function literal(node: SourceNode<"literal">, at: number): Outcome {
    const verdicts = setsOfLiteral(node).map((set, index) => fits(set, at + index));
    if (verdicts.includes(false)) return "fails";
    if (verdicts.includes(undefined)) return "unknown";
    const end = at + verdicts.length;
    const { wordChars } = node;
    const isClear = (index: number): boolean =>
      !wordChars ||
      (index === -1 || index === sets.length ? prefix.wordChars === wordChars : fits(wordChars.set, index) === false);
    return isClear(at - 1) && isClear(end) ? { end, exact: true } : "unknown";
  }

  function chars({ class: { set }, min, max }: SourceNode<"chars">, at: number): Outcome {
    let end = at;
    while (end - at < max && fits(set, end)) end++;
    const exact = end - at === max || fits(set, end) === false;
    if (end - at >= min) return { end, exact };
    return exact ? "fails" : "unknown";
  }

  function regex(node: SourceNode<"regex">, at: number): Outcome {
    const plain = regexAsExpression(node);
    if (plain) return run(plain, at);
    return regexSurelyMatches(node, sets.slice(at)) ? { end: at + leastLength(node), exact: false } : "unknown";
  }

  function sequence(elements: readonly SourceExpression[], at: number): Outcome {
    let match: Match = { end: at, exact: true };
    for (const element of elements) {
      const next: Outcome = match.exact ? run(element, match.end) : facts.alwaysMatches(element) ? match : "unknown";
      if (typeof next === "string") return next;
      match = next;
    }
    return match;
  }

  function choice(alternatives: readonly SourceExpression[], at: number): Outcome {
    /** The least end of the earlier alternatives that may have matched. */
    let leastEnd = Infinity;
    for (const alternative of alternatives) {
      const outcome = run(alternative, at);
      if (outcome === "unknown") leastEnd = Math.min(leastEnd, at + leastLength(alternative));
      else if (outcome !== "fails") {
        return leastEnd === Infinity ? outcome : { end: Math.min(leastEnd, outcome.end), exact: false };
      }
    }
    return leastEnd === Infinity ? "fails" : "unknown";
  }

  function repeat(body: SourceExpression, min: number, max: number, at: number): Outcome {
    let end = at;
    for (let count = 0; count < max; count++) {
      const round = run(body, end);
      if (round === "fails") return count < min ? round : { end, exact: true };
      if (round === "unknown") return count < min ? round : { end, exact: false };
      if (!round.exact || round.end === end) return count + 1 < min ? "unknown" : { end: round.end, exact: false };
      end = round.end;
    }
    return { end, exact: true };
  }

  function leastLength(node: SourceExpression): number {
    return facts.nullable(node) ? 0 : 1;
  }

  function run(node: SourceExpression, at: number): Outcome {
    const next = sets[at];
    const first = facts.first(node);
    if (next && !first.matchesEmpty && (first.chars & bitsOfSet(next)) === NO_CHARS) return "fails";
    if (--steps < 0) return "unknown";
    if (isTransparent(node)) return run(node.body, at);
    switch (node.kind) {
      case "literal":
        return literal(node, at);
      case "chars":
        return chars(node, at);
      case "regex":
        return regex(node, at);
      case "sequence":
        return sequence(node.elements, at);
      case "choice":
        return choice(node.alternatives, at);
      case "optional":
        return repeat(node.body, 0, 1, at);
      case "repeat":
        return node.count === undefined ? repeat(node.body, node.min, node.max, at) : "unknown";
      case "lookahead": {
        const outcome = run(node.body, at);
        if (outcome === "unknown") return outcome;
        return (outcome === "fails") === node.negative ? { end: at, exact: true } : "fails";
      }
      case "call":
        return facts.leftCycle(node.rule) ? "unknown" : run(facts.rule(node.rule).body, at);
      case "lexeme":
        return run(node.body, at);
      case "commit": {
        const outcome = run(node.body, at);
        return outcome === "fails" ? "unknown" : outcome;
      }
      case "invalid":
      case "same":
      case "anchor":
      case "aligned":
      case "error":
      case "condition":
      case "longest":
      case "anyOrder":
      case "list":
      case "indented":
      case "skipTo":
      case "infix":
      case "recover":
        return "unknown";
    }
  }

  return run(body, 0);
}

/**
 * Whether some path through the regex needs no more than `sets`, and no assertion or back-reference. It follows all
 * paths at once, as the regex itself could take exponential time.
 */
export function regexSurelyMatches(regex: RegexText, sets: readonly CharSet[]): boolean {
  let steps = STEPS;
  const afterEither = ({ alternatives }: { alternatives: AST.Alternative[] }, starts: number[]): number[] => [
    ...new Set(alternatives.flatMap(({ elements }) => elements.reduce(after, starts))),
  ];

  function after(starts: number[], element: AST.Element): number[] {
    if (starts.length === 0 || --steps < 0) return [];
    const set = setOfElement(element, regex.flags);
    if (set) return starts.filter((at) => sets[at]?.isSubsetOf(set)).map((at) => at + 1);
    if (element.type === "Group" || element.type === "CapturingGroup") return afterEither(element, starts);
    if (element.type !== "Quantifier") return [];
    const ends = new Set(element.min === 0 ? starts : []);
    let current = starts;
    for (let count = 1; count <= Math.min(element.max, sets.length + 1) && current.length > 0; count++) {
      current = after(current, element.element);
      if (count >= element.min) for (const end of current) ends.add(end);
    }
    return [...ends];
  }

  return afterEither(patternOf(regex), [0]).length > 0;
}
