import type { SourceFacts } from "../../compiler/analysis/facts.js";
import type { SourceExpression, RuleId } from "../../compiler/model/expression.js";
import { preventBacktracking, NOTHING_MORE } from "./prevent-backtracking.js";
import { NoRegex } from "./pattern.js";
import { Translator } from "./translate.js";
import { writeRegex } from "./write.js";

/** A regex that matches exactly the texts that a parse from the rule `id` accepts, or why there is none. */
export function regexOfRule(facts: SourceFacts, id: RuleId): RegExp | { reason: string } {
  try {
    return new RegExp(writeRegex(preventBacktracking(new Translator(facts).whole(id), NOTHING_MORE)), "u");
  } catch (error) {
    if (error instanceof NoRegex) return { reason: error.message };
    throw error;
  }
}

/** A sticky regex that matches what `node` would, if there is one. */
export function matcherOf(facts: SourceFacts, node: SourceExpression, inToken: boolean): RegExp | undefined {
  try {
    const pattern = new Translator(facts).of(node, inToken ? "none" : "before");
    return new RegExp(writeRegex(preventBacktracking(pattern, NOTHING_MORE)), "uy");
  } catch (error) {
    if (error instanceof NoRegex) return undefined;
    throw error;
  }
}
