import type { SourceGrammar, SourceRule } from "../compiler/model/grammar.js";

export function namedRules({ rules }: SourceGrammar): SourceRule[] {
  return [...rules.values()].filter(({ origin }) => origin !== "skip");
}
