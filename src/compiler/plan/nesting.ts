import type { PlannedFacts } from "../analysis/facts.js";
import type { RuleId } from "../model/expression.js";
import { mapRules, type PlannedGrammar } from "../model/grammar.js";
import { cycles } from "../model/graph.js";

/** Counts depth in just enough rules to cover every cycle of calls, so that depth is close to the input's nesting. */
export function countNesting(facts: PlannedFacts): PlannedGrammar {
  const { grammar, calls } = facts;
  const counting = new Set<RuleId>();
  const pending = cycles(calls.recursive, calls.callees);
  for (const cycle of pending) {
    const members = new Set(cycle);
    const inside = (id: RuleId): RuleId[] => calls.callees(id).filter((callee) => members.has(callee));
    const callers = new Map<RuleId, number>();
    for (const callee of cycle.flatMap(inside)) callers.set(callee, (callers.get(callee) ?? 0) + 1);
    const busiest = cycle.reduce((best, id) => ((callers.get(id) ?? 0) > (callers.get(best) ?? 0) ? id : best));
    // The alternatives of rules that grow together call one another by way of the seeds, not of the stack.
    for (const id of facts.mutualCycle(busiest) ?? [busiest]) {
      counting.add(id);
      members.delete(id);
    }
    pending.push(...cycles(members, inside));
  }
  return mapRules(grammar, ({ id, body }) => (counting.has(id) ? { kind: "nested", span: body.span, body } : body));
}
