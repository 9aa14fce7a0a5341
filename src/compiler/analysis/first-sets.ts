import { ANYTHING, ASCII, bitsOfSet, END_OF_INPUT, NON_ASCII } from "../model/char-bits.js";
import type { Expression, Skip } from "../model/expression.js";
import { regexOfLiteral } from "../model/regex.js";
import type { Equations, Fact } from "./fixed-point.js";
import { headChildren } from "./nullable.js";
import { FAILS, PASSES, regexStart, startOfEither, startOfSequence, type Start } from "./regex-first-set.js";
import { COMMITS, EFFECTS, isEffectful, type Traits } from "./traits.js";

const OPEN: Start = { chars: ANYTHING, passes: true };
const LINE_ENDS = (1n << 10n) | (1n << 13n) | END_OF_INPUT;

/** The characters, after skipping, at which an expression is worth trying. */
export function startEquations(traits: Fact<Traits>): Equations<Start> {
  function derive(node: Expression, of: Fact<Start>, ofRule: (rule: string) => Start): Start {
    const orNothing = (body: Expression): Start => ({ ...of(body), passes: true });
    switch (node.kind) {
      case "literal":
        return regexStart(regexOfLiteral({ ...node, text: [...node.text.slice(0, 2)][0] ?? "" }));
      case "chars":
        return { chars: bitsOfSet(node.class.set), passes: node.min === 0 };
      case "regex":
        return regexStart(node);
      case "anchor":
        return node.at === "lineStart"
          ? PASSES
          : { chars: node.at === "end" ? END_OF_INPUT : LINE_ENDS, passes: false };
      case "same":
        return { chars: ASCII | NON_ASCII, passes: true };
      case "error":
      case "indented":
      case "skipTo":
      case "condition":
      case "recover":
        return OPEN;
      case "commit":
        return of(node.body).passes ? OPEN : { chars: ANYTHING, passes: false };
      case "call":
        return ofRule(node.rule);
      case "sequence":
        return startOfSequence(node.items, of);
      case "anyOrder": {
        const all = node.items.map((item) => of(item));
        return { chars: startOfEither(all).chars, passes: all.every((start) => start.passes) };
      }
      case "choice":
      case "longest":
        return startOfEither(node.alternatives.map((alternative) => of(alternative)));
      case "optional":
        return orNothing(node.body);
      case "repeat":
        return node.min === 0 ? orNothing(node.body) : of(node.body);
      case "list":
        return of(node.body).passes ? startOfEither([of(node.body), of(node.separator)]) : of(node.body);
      case "infix": {
        const prefixes = node.operators.filter(({ fixity }) => fixity === "prefix").map(({ body }) => of(body));
        const operand = of(node.operand);
        return operand.passes ? OPEN : { chars: startOfEither([operand, ...prefixes]).chars, passes: false };
      }
      case "lookahead":
        if (!node.negative) return of(node.body);
        return traits(node.body) & (EFFECTS | COMMITS) ? OPEN : PASSES;
      case "scope":
        return of(node.body).passes && isEffectful(node.ending) ? OPEN : of(node.body);
      case "share":
      case "grow":
        return of(node.first).passes ? OPEN : of(node.first);
      case "shared":
        return OPEN;
      default:
        return of(node.body);
    }
  }
  return { bottom: FAILS, derive, equal: (a, b) => a.chars === b.chars && a.passes === b.passes };
}

/** The ways of skipping with which an expression can begin. */
export type Leads = readonly Skip[];

export function leadEquations(nullable: Fact<boolean>, tokensOnly: boolean): Equations<Leads> {
  function derive(node: Expression, of: Fact<Leads>, ofRule: (rule: string) => Leads): Leads {
    if (tokensOnly && (node.kind === "lookahead" || (node.kind === "anchor" && node.at === "lineStart"))) return [];
    switch (node.kind) {
      case "lexeme":
        return [node.skip];
      case "literal":
      case "chars":
      case "regex":
      case "same":
      case "anchor":
      case "error":
        return [undefined];
      case "indented":
        return [undefined, OWN_SKIPPING];
      case "skipTo":
        return [];
      case "shared":
        return of(node.first);
      case "call":
        return ofRule(node.rule);
      case "recover":
        return of(node.body);
      default:
        return [...new Set(headChildren(node, nullable).flatMap((child) => of(child)))];
    }
  }
  return { bottom: [], derive, equal: (a, b) => a.length === b.length };
}

/** Stands for the way in which `@indented` steps to its first item, which is no rule's skip. */
export const OWN_SKIPPING = "@indented";
