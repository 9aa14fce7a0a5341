import type { AST } from "@eslint-community/regexpp";
import type { CharSet } from "refa";
import { ALL_CODE_POINTS } from "./char-bits.js";
import { charClass, classOfSet } from "./char-class.js";
import type { Expression, Node, TreeOf } from "./expression.js";
import { patternOf, setOfElement } from "./regex.js";
import { sequenceOf } from "./walk.js";

/**
 * A regex as a sequence of classes, where that matches the same. A repeated class never backtracks, so
 * nothing that may follow it can be allowed to begin with one of its characters.
 */
export function regexAsExpression<E extends Node<"regex">>(regex: E): TreeOf<E> | undefined;
export function regexAsExpression(regex: Node<"regex">): Expression | undefined {
  const { span, flags } = regex;
  const [only, ...others] = patternOf(regex).alternatives;
  if (!only || others.length > 0 || regex.groups.length > 0) return undefined;
  const elements: Node<"chars">[] = [];
  let following: CharSet = ALL_CODE_POINTS.negate();
  for (const element of only.elements.toReversed()) {
    const { min, max, greedy } = element.type === "Quantifier" ? element : { min: 1, max: 1, greedy: true };
    const atom: AST.Element = element.type === "Quantifier" ? element.element : element;
    const set = setOfElement(atom, flags);
    if (!set || set.isEmpty || max === 0 || (min !== max && (!greedy || !set.isDisjointWith(following))))
      return undefined;
    // A Unicode property stays as it is written, so that it follows the engine's version of Unicode.
    const hasProperty = /\\p/i.test(atom.raw);
    if (hasProperty && flags.includes("i")) return undefined;
    const chars = hasProperty
      ? charClass(atom.type === "CharacterClass" ? atom.raw : `[${atom.raw}]`)
      : classOfSet(set);
    elements.unshift({ kind: "chars", span, class: chars, min, max });
    following = min === 0 ? following.union(set) : set;
  }
  return sequenceOf(elements, span);
}
