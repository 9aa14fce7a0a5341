import { END_OF_INPUT, type CharBits } from "../model/char-bits.js";
import type { Node } from "../model/expression.js";
import type { Facts } from "./facts.js";
import { FlowGraph, closureOf, type Step } from "./flow-graph.js";
import { RECOVERS } from "./traits.js";

/** For each `@recover`, the FIRST set of whatever the parser would try next if it failed. */
export function firstCharsOfFallbacks(facts: Facts): (node: Node<"recover">) => CharBits {
  let fallbacks: Map<Node<"recover">, CharBits> | undefined;

  function find(): Map<Node<"recover">, CharBits> {
    const found = new Map<Node<"recover">, CharBits>();
    const graph = new FlowGraph(facts, facts.grammar.rules.keys());
    const stepsAt = (step: Step, end?: Step): Step[] =>
      closureOf(graph, { step, stack: undefined }, end, () => true).map((configuration) => configuration.step);
    for (const { node, first, end, second } of graph.backtracks) {
      if (!(facts.traits(node) & RECOVERS)) continue;
      const chars = stepsAt(second).reduce(
        (bits, step) => (step.kind === "token" ? bits | facts.first(step.node).chars : bits),
        0n,
      );
      for (const step of stepsAt(first, end)) {
        if (step.kind === "fork" && step.recover) found.set(step.recover, (found.get(step.recover) ?? 0n) | chars);
      }
    }
    return found;
  }

  return (node) => ((fallbacks ??= find()).get(node) ?? 0n) | END_OF_INPUT;
}
