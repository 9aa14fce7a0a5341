import { Facts, type SourceFacts } from "../analysis/facts.js";
import { isReadBack, rulesWithPrint } from "../analysis/print-functions.js";

/** The grammar with the rules whose `@print` is read back as further entries, which gives each a function that the printer can call. */
export function withPrintReaders(facts: SourceFacts): SourceFacts {
  const { grammar } = facts;
  const added = rulesWithPrint(facts).filter((rule) => isReadBack(rule, facts) && !grammar.entries.includes(rule.id));
  if (added.length === 0) return facts;
  // An entry's skip is what may follow its match. Theirs must not differ from the real entries', or planning would.
  const { skip } = facts.rule(grammar.entries[0] ?? "");
  const rules = new Map([...grammar.rules, ...added.map((rule) => [rule.id, { ...rule, skip }] as const)]);
  return new Facts({ ...grammar, rules, entries: [...grammar.entries, ...added.map(({ id }) => id)] });
}
