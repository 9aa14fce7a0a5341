import { Facts } from "../analysis/facts.js";
import type { Grammar } from "../model/grammar.js";
import { compileRegexes } from "./compile-regexes.js";
import { flatten } from "./flatten.js";
import { inlineRules } from "./inline-rules.js";
import { internKeys } from "./intern-keys.js";
import { sharePrefixes } from "./share-prefixes.js";
import { sliceCombined } from "./slice-combined.js";
import { widenRuns } from "./widen-runs.js";

/** Rewrites a planned grammar into one with the same results and errors. */
export type Pass = (facts: Facts) => Grammar;

export const PASSES: ReadonlyMap<string, Pass> = new Map<string, Pass>([
  ["compile-regexes", compileRegexes],
  ["slice-combined", sliceCombined],
  ["inline-rules", inlineRules],
  ["flatten", flatten],
  ["share-prefixes", sharePrefixes],
  ["widen-runs", widenRuns],
  ["intern-keys", internKeys],
]);

export function optimize(grammar: Grammar, passes: Iterable<Pass>): Facts {
  let facts = new Facts(grammar);
  for (const pass of passes) facts = new Facts(pass(facts));
  return facts;
}
