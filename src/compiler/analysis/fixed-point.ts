import type { Expression, RuleId } from "../model/expression.js";
import { ruleOf, type Grammar } from "../model/grammar.js";
import type { CallGraph } from "./calls.js";

export type Fact<T, E = Expression> = (node: E) => T;

export interface Equations<T, E = Expression> {
  /** What is assumed of a rule before its body has been looked at. */
  readonly bottom: T;
  /** The fact for `node`, given that of other expressions. For a call, `ofRule` has that of the rule's body. */
  readonly derive: (node: E, of: Fact<T, E>, ofRule: (rule: RuleId) => T) => T;
  readonly equal?: (a: T, b: T) => boolean;
}

/** Solves for a fact that recursive rules define in terms of themselves. Nothing is computed until it is asked for. */
export function leastFixedPoint<T, E extends Expression>(
  grammar: Grammar<E>,
  calls: CallGraph,
  equations: Equations<T, E>,
): Fact<T, E> {
  const { bottom, derive, equal = Object.is } = equations;
  const byRule = new Map<RuleId, T>();
  const ofRule = (rule: RuleId): T => byRule.get(rule) ?? bottom;
  let known = new WeakMap<E, T>();
  const of: Fact<T, E> = (node) => {
    const fact = known.get(node) ?? derive(node, of, ofRule);
    known.set(node, fact);
    return fact;
  };

  function solve(group: readonly RuleId[]): void {
    const callers = new Map(group.map((id) => [id, [] as RuleId[]]));
    for (const id of group) for (const callee of calls.callees(id)) callers.get(callee)?.push(id);
    const stale = new Set(group.toReversed());
    for (const id of stale) {
      stale.delete(id);
      known = new WeakMap();
      const fact = of(ruleOf(grammar, id).body);
      if (equal(fact, ofRule(id))) continue;
      byRule.set(id, fact);
      for (const caller of callers.get(id) ?? []) stale.add(caller);
    }
  }

  let solved = false;
  return (node) => {
    if (!solved) {
      calls.groups.forEach(solve);
      known = new WeakMap();
      solved = true;
    }
    return of(node);
  };
}
