import type { Expression, RuleId } from "../model/expression.js";
import type { Grammar } from "../model/grammar.js";
import { components, cycles } from "../model/graph.js";
import { findAll } from "../model/walk.js";

export interface CallGraph {
  /** The rules that a rule's body calls; skipping does not count. */
  readonly callees: (rule: RuleId) => readonly RuleId[];
  /** Rules that call one another, each group after those it calls. */
  readonly groups: readonly (readonly RuleId[])[];
  readonly recursive: ReadonlySet<RuleId>;
  /** Whether each of the two rules can call the other. */
  readonly inOneCycle: (a: RuleId, b: RuleId) => boolean;
}

export function calleesOf(node: Expression): RuleId[] {
  return [...new Set(findAll(node, "call").map((call) => call.rule))];
}

export function callGraph({ rules }: Grammar): CallGraph {
  const edges = new Map([...rules].map(([id, rule]) => [id, calleesOf(rule.body)]));
  const callees = (rule: RuleId): readonly RuleId[] => edges.get(rule) ?? [];
  const cycleOf = new Map(cycles(rules.keys(), callees).flatMap((cycle) => cycle.map((id) => [id, cycle] as const)));
  const inOneCycle = (a: RuleId, b: RuleId): boolean => cycleOf.has(a) && cycleOf.get(a) === cycleOf.get(b);
  return { callees, groups: components(rules.keys(), callees), recursive: new Set(cycleOf.keys()), inOneCycle };
}
