import { ANYTHING, type CharBits } from "../model/char-bits.js";
import type { Expression, PlannedExpression, RuleId, Skip, SourceExpression } from "../model/expression.js";
import { ruleOf, type Grammar, type Rule } from "../model/grammar.js";
import { cycles } from "../model/graph.js";
import { callGraph, type CallGraph } from "./calls.js";
import { COUNTS, shapeOf, type Count, type Shape } from "./counts.js";
import { leastFixedPoint, type Equations, type Fact } from "./fixed-point.js";
import { alwaysMatchesEquations, headChildren, NULLABLE } from "./nullable.js";
import type { FirstSet } from "./regex-first-set.js";
import { leadingSkipEquations, firstSetEquations, type LeadingSkips } from "./first-sets.js";
import { TRAITS, type Traits } from "./traits.js";

/** An expression fails, with no effect, unless the character after `skip` is one of `chars`. */
export interface Guard {
  readonly skip: Skip;
  readonly chars: CharBits;
}

/** What is known about the expressions of one grammar. */
export class Facts<E extends Expression = Expression> {
  readonly grammar: Grammar<E>;
  readonly calls: CallGraph;
  readonly count: Fact<Count>;
  readonly nullable: Fact<boolean>;
  readonly alwaysMatches: Fact<boolean>;
  readonly traits: Fact<Traits>;
  readonly first: Fact<FirstSet>;
  readonly leadingSkips: Fact<LeadingSkips>;
  /** Like `leadingSkips`, but only of what can consume input: one of these comes before the first token. */
  readonly skipsBeforeFirstToken: Fact<LeadingSkips>;
  readonly #plainCycles = new Map<readonly RuleId[], boolean>();
  #leftCycles: Map<RuleId, readonly RuleId[]> | undefined;

  constructor(grammar: Grammar<E>) {
    this.grammar = grammar;
    this.calls = callGraph(grammar);
    const solve = <T>(equations: Equations<T>): Fact<T> =>
      leastFixedPoint<T, Expression>(grammar, this.calls, equations);
    this.count = solve(COUNTS);
    this.nullable = solve(NULLABLE);
    this.alwaysMatches = solve(alwaysMatchesEquations((id) => !!this.leftCycle(id)));
    this.traits = solve(TRAITS);
    this.first = solve(firstSetEquations(this.traits));
    this.leadingSkips = solve(leadingSkipEquations(this.nullable, false));
    this.skipsBeforeFirstToken = solve(leadingSkipEquations(this.nullable, true));
  }

  rule(id: RuleId): Rule<E> {
    return ruleOf(this.grammar, id);
  }

  shape(node: Expression): Shape {
    return shapeOf(this.count(node));
  }

  guard(node: Expression): Guard | undefined {
    const { chars, matchesEmpty } = this.first(node);
    const leadingSkips = this.leadingSkips(node);
    return matchesEmpty || chars === ANYTHING || leadingSkips.length > 1 ? undefined : { skip: leadingSkips[0], chars };
  }

  /** The rules that `node` itself may call at the position where it begins. */
  headCalls(node: Expression): RuleId[] {
    return node.kind === "call"
      ? [node.rule]
      : headChildren(node, this.nullable).flatMap((child) => this.headCalls(child));
  }

  /**
   * The rules, `id` among them, that can reach one another without consuming input; undefined if it is not
   * left-recursive.
   */
  leftCycle(id: RuleId): readonly RuleId[] | undefined {
    this.#leftCycles ??= new Map(
      cycles(this.calls.recursive, (each) => this.headCalls(this.rule(each).body)).flatMap((cycle) =>
        cycle.map((member) => [member, cycle]),
      ),
    );
    return this.#leftCycles.get(id);
  }

  /** The left cycle of `id`, if it has several rules and they grow together. */
  mutualCycle(id: RuleId): readonly RuleId[] | undefined {
    const cycle = this.leftCycle(id);
    if (!cycle || cycle.length === 1) return undefined;
    const isPlain = this.#plainCycles.get(cycle) ?? cycle.every((member) => !this.testOfOwnCycle(member));
    this.#plainCycles.set(cycle, isPlain);
    return isPlain ? cycle : undefined;
  }

  /** A lookahead or a search that `id` may begin with, and whose outcome depends on the very match that is growing. */
  testOfOwnCycle(id: RuleId): Expression | undefined {
    const find = (node: Expression): Expression | undefined => {
      if (node.kind === "lookahead" || node.kind === "skipTo") return this.beginsInCycle(node, id) ? node : undefined;
      return headChildren(node, this.nullable).map(find).find(Boolean);
    };
    return find(this.rule(id).body);
  }

  /** Whether `node` may begin with a rule of the left cycle of `id`. */
  beginsInCycle(node: Expression, id: RuleId): boolean {
    const cycle = this.leftCycle(id);
    return !!cycle && this.headCalls(node).some((callee) => this.leftCycle(callee) === cycle);
  }
}

export type SourceFacts = Facts<SourceExpression>;
export type PlannedFacts = Facts<PlannedExpression>;
