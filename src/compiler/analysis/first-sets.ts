import { ANYTHING, ASCII, bitsOfSet, END_OF_INPUT, NON_ASCII } from "../model/char-bits.js";
import type { Expression, Skip } from "../model/expression.js";
import { hasAlternatives, hasElements, isTerminal, isTransparent } from "../model/kinds.js";
import { regexOfLiteral } from "../model/regex.js";
import type { Equations, Fact } from "./fixed-point.js";
import { headChildren } from "./nullable.js";
import {
  NO_MATCH,
  EMPTY_MATCH,
  firstSetOfRegex,
  unionOfFirstSets,
  firstSetOfSequence,
  type FirstSet,
} from "./regex-first-set.js";
import { COMMITS, EFFECTS, isEffectful, type Traits } from "./traits.js";

const UNKNOWN: FirstSet = { chars: ANYTHING, matchesEmpty: true };
const LINE_ENDS = (1n << 10n) | (1n << 13n) | END_OF_INPUT;

/** FIRST sets: the characters, after skipping, at which an expression is worth trying. */
export function firstSetEquations(traits: Fact<Traits>): Equations<FirstSet> {
  function derive(node: Expression, of: Fact<FirstSet>, ofRule: (rule: string) => FirstSet): FirstSet {
    const orNothing = (body: Expression): FirstSet => ({ ...of(body), matchesEmpty: true });
    if (node.kind === "scope" && isEffectful(node.result) && of(node.body).matchesEmpty) return UNKNOWN;
    // A probe must try every token at the end of the text.
    if (node.kind === "mark" && node.mark.role === "token")
      return { ...of(node.body), chars: of(node.body).chars | END_OF_INPUT };
    if (isTransparent(node)) return of(node.body);
    switch (node.kind) {
      case "invalid":
        return { chars: ASCII | NON_ASCII, matchesEmpty: false };
      case "literal":
        return firstSetOfRegex(regexOfLiteral({ ...node, text: [...node.text.slice(0, 2)][0] ?? "" }));
      case "chars":
        return { chars: bitsOfSet(node.class.set), matchesEmpty: node.min === 0 };
      case "regex":
        return firstSetOfRegex(node);
      case "anchor":
        return node.at === "lineStart"
          ? EMPTY_MATCH
          : { chars: node.at === "end" ? END_OF_INPUT : LINE_ENDS, matchesEmpty: false };
      case "same":
      case "error":
      case "aligned":
      case "indented":
      case "skipTo":
      case "condition":
      case "recover":
        return UNKNOWN;
      case "commit":
        return of(node.body).matchesEmpty ? UNKNOWN : { chars: ANYTHING, matchesEmpty: false };
      case "call":
        return ofRule(node.rule);
      case "sequence":
        return firstSetOfSequence(node.elements, of);
      case "anyOrder": {
        const all = node.elements.map((element) => of(element));
        return { chars: unionOfFirstSets(all).chars, matchesEmpty: all.every((first) => first.matchesEmpty) };
      }
      case "choice":
      case "longest":
        return unionOfFirstSets(node.alternatives.map((alternative) => of(alternative)));
      case "optional":
        return orNothing(node.body);
      case "repeat":
        return node.min === 0 ? orNothing(node.body) : of(node.body);
      case "list":
        return of(node.body).matchesEmpty ? unionOfFirstSets([of(node.body), of(node.separator)]) : of(node.body);
      case "infix": {
        const prefixes = node.operators.filter(({ fixity }) => fixity === "prefix").map(({ body }) => of(body));
        const operand = of(node.operand);
        return operand.matchesEmpty
          ? UNKNOWN
          : { chars: unionOfFirstSets([operand, ...prefixes]).chars, matchesEmpty: false };
      }
      case "lookahead":
        if (!node.negative) return of(node.body);
        return traits(node.body) & (EFFECTS | COMMITS) ? UNKNOWN : EMPTY_MATCH;
      case "share":
      case "grow":
        return of(node.first).matchesEmpty ? UNKNOWN : of(node.first);
      case "shared":
        return UNKNOWN;
      case "lexeme":
        return of(node.body);
    }
  }
  return { bottom: NO_MATCH, derive, equal: (a, b) => a.chars === b.chars && a.matchesEmpty === b.matchesEmpty };
}

/** The skip rules that may run at the start of an expression. */
export type LeadingSkips = readonly Skip[];

export function leadingSkipEquations(nullable: Fact<boolean>, tokensOnly: boolean): Equations<LeadingSkips> {
  function derive(node: Expression, of: Fact<LeadingSkips>, ofRule: (rule: string) => LeadingSkips): LeadingSkips {
    if (tokensOnly && (node.kind === "lookahead" || (node.kind === "anchor" && node.at === "lineStart"))) return [];
    const ofHeads = (): LeadingSkips => [...new Set(headChildren(node, nullable).flatMap((child) => of(child)))];
    if (isTerminal(node)) return [undefined];
    if (isTransparent(node) || hasElements(node) || hasAlternatives(node)) return ofHeads();
    switch (node.kind) {
      case "lexeme":
        return [node.skip];
      case "anchor":
      case "error":
        return [undefined];
      case "aligned":
      case "indented":
        return [undefined, INDENTED_SKIP];
      case "skipTo":
      case "condition":
        return [];
      case "shared":
        return of(node.first);
      case "call":
        return ofRule(node.rule);
      case "recover":
        return of(node.body);
      case "commit":
      case "optional":
      case "repeat":
      case "list":
      case "lookahead":
      case "infix":
      case "share":
      case "grow":
        return ofHeads();
    }
  }
  return { bottom: [], derive, equal: (a, b) => a.length === b.length };
}

/** Stands for the skipping that `@indented` does before its first line, which no skip rule describes. */
export const INDENTED_SKIP = "@indented";
