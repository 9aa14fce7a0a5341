import type { Grammar, Rule } from "../compiler/model/grammar.js";

/** The name that a user calls a rule by: `std.integer`, or `block` for each use of `block<item>`. */
export function writtenName(id: string): string {
  return id.replace(/[<~].*/su, "");
}

export function namedRules({ rules }: Grammar): Rule[] {
  return [...rules.values()].filter(({ origin }) => origin !== "skip");
}
