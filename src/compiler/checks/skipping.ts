import type { SourceFacts } from "../analysis/facts.js";
import type { RuleId, SourceExpression } from "../model/expression.js";
import { reachable } from "../model/graph.js";
import { children } from "../model/walk.js";

/**
 * The expressions that a parse reaches with skipping on. An entry that another rule calls is judged by those calls
 * alone, since `%start *` also makes entries of comments and of the parts of tokens. Parses begin at `alsoFrom` in any case.
 */
export function reachedWithSkipping(
  { grammar, calls }: SourceFacts,
  alsoFrom: readonly RuleId[] = [],
): SourceExpression[] {
  const rules = [...grammar.rules.values()];
  const called = new Set(rules.flatMap(({ id }) => calls.callees(id).filter((callee) => callee !== id)));
  const skips = rules.filter(({ origin }) => origin === "skip").map(({ id }) => id);
  const skipped = reachable(skips, calls.callees);
  const wanted = new Set(grammar.entries.filter((id, index) => !(index === 0 ? skipped : called).has(id)));
  for (const id of alsoFrom) wanted.add(id);
  const found: SourceExpression[] = [];
  const visit = (node: SourceExpression): void => {
    found.push(node);
    if (node.kind === "call") wanted.add(node.rule);
    if (node.kind !== "lexeme") children(node).forEach(visit);
  };
  for (const id of wanted) {
    const rule = grammar.rules.get(id);
    if (rule) visit(rule.body);
  }
  return found;
}
