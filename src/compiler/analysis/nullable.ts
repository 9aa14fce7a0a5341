import type { Expression } from "../model/expression.js";
import { children } from "../model/walk.js";
import type { Equations, Fact } from "./fixed-point.js";
import { firstSetOfRegex } from "./regex-first-set.js";

/** Whether an expression can match without consuming more than skipped text. */
export const NULLABLE: Equations<boolean> = {
  bottom: false,
  derive(node, of, ofRule) {
    switch (node.kind) {
      case "literal":
        return node.text === "";
      case "chars":
        return node.min === 0;
      case "regex":
        return firstSetOfRegex(node).matchesEmpty;
      case "same":
      case "anchor":
      case "skipTo":
      case "optional":
      case "lookahead":
      case "condition":
        return true;
      case "error":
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
      default:
        return of(node.body);
    }
  },
};

/** Whether an expression matches on any input. A left-recursive call fails at first, whatever its rule. */
export const alwaysMatchesEquations = (isLeftRecursive: (rule: string) => boolean): Equations<boolean> => ({
  bottom: false,
  derive(node, of, ofRule) {
    switch (node.kind) {
      case "literal":
        return node.text === "" && !node.wordChars;
      case "chars":
        return node.min === 0;
      case "optional":
      case "shared":
        return true;
      case "regex":
      case "same":
      case "anchor":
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
      default:
        return of(node.body);
    }
  },
});

/** The children of `node` that may be tried at the place where `node` begins. */
export function headChildren(node: Expression, nullable: Fact<boolean>): readonly Expression[] {
  switch (node.kind) {
    case "sequence":
    case "list":
    case "grow": {
      const all = children(node);
      const firstSolid = all.findIndex((element) => !nullable(element));
      return firstSolid < 0 ? all : all.slice(0, firstSolid + 1);
    }
    case "infix": {
      const operators = node.operators.filter(({ fixity }) => fixity === "prefix" || nullable(node.operand));
      return [node.operand, ...operators.map((operator) => operator.body)];
    }
    default:
      return children(node);
  }
}
