import { Facts } from "../analysis/facts.js";
import type { Grammar } from "../model/grammar.js";

/** Rewrites a planned grammar into one with the same results and errors. */
export type Pass = (facts: Facts) => Grammar;

export const PASSES: ReadonlyMap<string, Pass> = new Map<string, Pass>([]);

export function optimize(grammar: Grammar, passes: Iterable<Pass>): Facts {
  let facts = new Facts(grammar);
  for (const pass of passes) facts = new Facts(pass(facts));
  return facts;
}
