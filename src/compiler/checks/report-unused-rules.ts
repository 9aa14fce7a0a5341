import { closestWord } from "../../../runtime/core/spelling.js";
import type { SourceGrammar } from "../model/grammar.js";
import { reachable } from "../model/graph.js";
import { textOf, type Span } from "../text/source.js";
import type { Check } from "./check.js";
import { allOfKind } from "./expressions.js";

export const reportUnusedRules: Check = ({ grammar }, report) => {
  const { definitions, entries, rules } = grammar;
  const unused = definitions.filter(({ used }) => !used);
  // Without an entry, `%start` has been reported.
  if (unused.length === 0 || entries.length === 0) return;
  const entrySet = new Set(entries);
  // A file whose plain rules are all entries is a library, and offers its rules with parameters too.
  if (entries.length > 1 && definitions.every(({ name }) => entrySet.has(name) || !rules.has(name))) return;

  const meant = meantByInvalid(grammar, new Set(unused.map(({ name }) => name)));
  for (const { name, nameSpan } of unused) {
    if (meant.has(name)) continue;
    const fix = rules.has(name) ? "use it, list it in `%start`, or remove it" : "use it, or remove it";
    report("unused-rule", nameSpan, `no entry rule reaches \`${name}\``, fix);
  }
};

/** The rules that an invalid expression, such as a misspelt call, seems to mean. Fixing that error will use them. */
function meantByInvalid(grammar: SourceGrammar, unused: ReadonlySet<string>): Set<string> {
  const wordsIn = (span: Span | undefined): string[] => (span && textOf(span).match(/[\p{ID_Continue}$]+/gu)) ?? [];
  const invalid = allOfKind(grammar, "invalid");
  const words = new Set(invalid.flatMap(({ node }) => wordsIn(node.span)));
  const meant = [...words].flatMap((word) => (unused.has(word) ? word : (closestWord(word, [...unused]) ?? [])));
  return reachable(meant, (name) => wordsIn(grammar.rules.get(name)?.span).filter((word) => unused.has(word)));
}
