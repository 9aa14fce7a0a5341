import { Facts, type SourceFacts } from "../../analysis/facts.js";
import { isReadBack, rulesWithPrint } from "../../analysis/print-functions.js";

/** Makes an entry of each rule whose `@print` result is parsed back, so that the printer has a function to call. */
export function withPrintReaders(facts: SourceFacts): SourceFacts {
  const { grammar } = facts;
  const added = rulesWithPrint(facts).filter((rule) => isReadBack(rule, facts) && !grammar.entries.includes(rule.id));
  if (added.length === 0) return facts;
  // An entry's skip is what may follow its match. These take the first entry's, so that the plan stays the same.
  const { skip } = facts.rule(grammar.entries[0] ?? "");
  const rules = new Map([...grammar.rules, ...added.map((rule) => [rule.id, { ...rule, skip }] as const)]);
  return new Facts({ ...grammar, rules, entries: [...grammar.entries, ...added.map(({ id }) => id)] });
}
