import { Facts, type PlannedFacts } from "../analysis/facts.js";
import { rulesToMemoise } from "../analysis/memo.js";
import type { RuleId } from "../model/expression.js";
import type { PlannedGrammar } from "../model/grammar.js";
import { compileRegexes } from "./compile-regexes.js";
import { flatten } from "./flatten.js";
import { inlineRules } from "./inline-rules.js";
import { internKeys } from "./intern-keys.js";
import { outline, type Outlining } from "./outline.js";
import { sharePrefixes } from "./share-prefixes.js";
import { sliceCombined } from "./slice-combined.js";
import { widenRuns } from "./widen-runs.js";

/** Rewrites a planned grammar into one with the same results and errors. */
export type Pass = (facts: PlannedFacts) => PlannedGrammar;

export const PASSES: ReadonlyMap<string, Pass> = new Map<string, Pass>([
  ["compile-regexes", compileRegexes],
  ["slice-combined", sliceCombined],
  ["inline-rules", inlineRules],
  ["flatten", flatten],
  ["share-prefixes", sharePrefixes],
  ["widen-runs", widenRuns],
  ["intern-keys", internKeys],
]);

export interface OptimizeOptions {
  readonly optimize: boolean;
  /** The names of passes to leave out. */
  readonly withoutPasses?: readonly string[] | undefined;
  /** Replaces the compiler's choice of rules to memoise, which must change no result and no error. */
  readonly memoise?: "all" | "none" | undefined;
  /** Replaces the most lines for one function, which must not change any either. */
  readonly longestFunction?: number | undefined;
}

export interface Optimized extends Outlining {
  /** The rules that get a memo table. */
  readonly memoised: ReadonlySet<RuleId>;
}

export function optimize(grammar: PlannedGrammar, options: OptimizeOptions): Optimized {
  let facts = new Facts(grammar);
  for (const [name, pass] of options.optimize ? PASSES : []) {
    if (!options.withoutPasses?.includes(name)) facts = new Facts(pass(facts));
  }
  const { rules, entries } = facts.grammar;
  const all = [...rules.values()].filter(({ id, origin }) => origin !== "skip" && !entries.includes(id));
  const forced = options.memoise && new Set(options.memoise === "all" ? all.map(({ id }) => id) : []);
  // Outlining is no pass: even the plain translation needs functions of a length that tools can take.
  return { ...outline(facts, options.longestFunction), memoised: forced ?? rulesToMemoise(facts) };
}
