import type { Expression, Operator } from "../model/expression.js";
import { bindsNames } from "../model/walk.js";
import type { Facts } from "./facts.js";

/** Operators whose results differ only in `op`. They share one type, and the code that builds it. */
export type Family<E = Expression> = readonly [Operator<E>, ...Operator<E>[]];

export function isUnary({ fixity }: Operator): boolean {
  return fixity === "prefix" || fixity === "postfix";
}

/** The names that an operator's scope has beside those of its body. */
export function operandNames(operator: Operator): string[] {
  return isUnary(operator) ? ["operand"] : ["left", "right"];
}

export function operatorFamilies<E extends Expression>(operators: readonly Operator<E>[], facts: Facts): Family<E>[] {
  const keyOf = (operator: Operator): string => {
    const { fixity, level, result, body, id } = operator;
    if (fixity === "chain") return `chain ${level}`;
    const tag = result.kind === "node" ? result.tag : result.kind === "record" ? result.tag?.value : undefined;
    if ((result.kind !== "record" && result.kind !== "node") || bindsNames(body) || facts.shape(body) !== "one")
      return `operator ${id}`;
    return `${isUnary(operator) ? fixity : "binary"} ${tag ?? ""}`;
  };
  const families = new Map<string, Family<E>>();
  for (const operator of operators) {
    const known = families.get(keyOf(operator));
    families.set(keyOf(operator), known ? [...known, operator] : [operator]);
  }
  return [...families.values()];
}
