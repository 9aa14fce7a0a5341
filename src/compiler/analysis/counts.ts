import type { Expression } from "../model/expression.js";
import { isTerminal, isWrapper, passesItemsOn, yieldsNothing, yieldsOneItem } from "../model/kinds.js";
import type { Equations, Fact } from "./fixed-point.js";

/** The numbers of items that an expression can yield, as a set of bits. It is empty if there is never a match. */
export type Count = number;

export const NEVER: Count = 0;
export const ZERO: Count = 1;
export const ONE: Count = 2;
export const MANY: Count = 4;

/** What an expression's value is: nothing, its item, its item or undefined, or an array of its items. */
export type Shape = "none" | "one" | "optional" | "many";

export function shapeOf(count: Count): Shape {
  if (count & MANY) return "many";
  if (count === ZERO) return "none";
  return count & ZERO ? "optional" : "one";
}

export function addCounts(a: Count, b: Count): Count {
  if (a === NEVER || b === NEVER) return NEVER;
  return (a & ZERO ? b : NEVER) | (b & ZERO ? a : NEVER) | (a > ZERO && b > ZERO ? MANY : NEVER);
}

export function repeatCount(count: Count, min: number): Count {
  return (count > ZERO ? MANY : count) | (min === 0 ? ZERO : NEVER);
}

function derive(node: Expression, of: Fact<Count>, ofRule: (rule: string) => Count): Count {
  const ifMatched = (body: Expression, count: Count): Count => (of(body) === NEVER ? NEVER : count);
  if (isTerminal(node)) return ONE;
  if (isWrapper(node)) {
    if (passesItemsOn(node)) return of(node.body);
    return ifMatched(node.body, yieldsOneItem(node) ? ONE : yieldsNothing(node) ? ZERO : MANY);
  }
  switch (node.kind) {
    case "skipTo":
      return ONE;
    case "anchor":
    case "aligned":
    case "condition":
    case "lookahead":
      return ZERO;
    case "error":
      return NEVER;
    case "call":
      return ofRule(node.rule);
    case "sequence":
    case "anyOrder":
      return node.elements.map((element) => of(element)).reduce(addCounts, ZERO);
    case "choice":
    case "longest":
      return node.alternatives.reduce((count, alternative) => count | of(alternative), NEVER);
    case "optional":
    case "recover":
      return of(node.body) | ZERO;
    case "repeat":
      return repeatCount(of(node.body), node.min);
    case "list":
    case "indented":
      return repeatCount(of(node.body), 1);
    case "infix":
      return ifMatched(node.operand, ONE);
    case "shared":
      return of(node.first);
    case "grow":
      return of(node.first) | of(node.body);
    case "share":
      return of(node.body);
  }
}

export const COUNTS: Equations<Count> = { bottom: NEVER, derive };
