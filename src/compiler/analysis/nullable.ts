import type { Expression, TreeOf } from "../model/expression.js";
import { isWrapper } from "../model/kinds.js";
import { children } from "../model/walk.js";
import type { Equations, Fact } from "./fixed-point.js";
import { firstSetOfRegex } from "./regex-first-set.js";

/** Whether an expression can match without consuming more than skipped text. */
export const NULLABLE: Equations<boolean> = {
  bottom: false,
  derive(node, of, ofRule) {
    if (isWrapper(node)) return of(node.body);
    switch (node.kind) {
      case "literal":
        return node.text === "";
      case "chars":
        return node.min === 0;
      case "regex":
        return firstSetOfRegex(node).matchesEmpty;
      case "same":
      case "anchor":
      case "aligned":
      case "skipTo":
      case "optional":
      case "lookahead":
      case "condition":
        return true;
      case "error":
      case "invalid":
        return false;
      case "call":
        return ofRule(node.rule);
      case "sequence":
      case "anyOrder":
        return node.elements.every((element) => of(element));
      case "choice":
      case "longest":
        return node.alternatives.some((alternative) => of(alternative));
      case "repeat":
        return node.min === 0 || of(node.body);
      case "infix":
        return of(node.operand);
      case "shared":
      case "grow":
        return of(node.first);
      case "list":
      case "indented":
      case "recover":
      case "share":
        return of(node.body);
    }
  },
};

/** Whether an expression matches on any input. A left-recursive call fails at first, whatever its rule. */
export const alwaysMatchesEquations = (isLeftRecursive: (rule: string) => boolean): Equations<boolean> => ({
  bottom: false,
  derive(node, of, ofRule) {
    if (isWrapper(node)) return of(node.body);
    switch (node.kind) {
      case "literal":
        return node.text === "" && !node.wordChars;
      case "chars":
        return node.min === 0;
      case "optional":
      case "shared":
        return true;
      case "invalid":
      case "regex":
      case "same":
      case "anchor":
      case "aligned":
      case "error":
      case "skipTo":
      case "indented":
      case "lookahead":
      case "condition":
      case "recover":
        return false;
      case "call":
        return ofRule(node.rule) && !isLeftRecursive(node.rule);
      case "sequence":
      case "anyOrder":
      case "share":
        return children(node).every((element) => of(element));
      case "choice":
      case "longest":
        return node.alternatives.some((alternative) => of(alternative));
      case "repeat":
        return node.count === undefined && (node.min === 0 || of(node.body));
      case "infix":
        return of(node.operand);
      case "grow":
        return of(node.first);
      case "list":
        return of(node.body);
    }
  },
});

/** The children of `node` that may be tried at the position where `node` begins. */
export function headChildren<E extends Expression>(node: E, nullable: Fact<boolean>): readonly TreeOf<E>[];
export function headChildren(node: Expression, nullable: Fact<boolean>): readonly Expression[] {
  if (node.kind === "infix") {
    const operators = node.operators.filter(({ fixity }) => fixity === "prefix" || nullable(node.operand));
    return [node.operand, ...operators.map((operator) => operator.body)];
  }
  // Unless children follow one another, any of them may come first, which is also the safe thing to assume.
  const all = children(node);
  const isInOrder = node.kind === "sequence" || node.kind === "list" || node.kind === "grow";
  const firstConsuming = isInOrder ? all.findIndex((child) => !nullable(child)) : -1;
  return firstConsuming < 0 ? all : all.slice(0, firstConsuming + 1);
}
