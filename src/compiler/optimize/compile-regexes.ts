import type { PlannedFacts } from "../analysis/facts.js";
import type { PlannedExpression } from "../model/expression.js";
import { mapRules, type PlannedGrammar } from "../model/grammar.js";
import { regexAsExpression } from "../model/regex-expression.js";
import { elementsOf, rewrite } from "../model/walk.js";

/** Past this many single characters, one call of the regex engine is faster than testing each. */
const MOST_TESTS = 12;

/** Turns simple regexes into classes, which match without a call of the regex engine. */
export function compileRegexes({ grammar }: PlannedFacts): PlannedGrammar {
  // A regex matches code points even then.
  if (grammar.codeUnits) return grammar;
  return mapRules(grammar, ({ body }) => rewrite(body, compiled));
}

function compiled(node: PlannedExpression): PlannedExpression {
  const body = node.kind === "regex" ? regexAsExpression(node) : undefined;
  if (!body) return node;
  const tests = elementsOf(body).reduce(
    (sum, element) => sum + (element.kind === "chars" ? Math.max(element.min, 1) : 0),
    0,
  );
  if (tests > MOST_TESTS) return node;
  return body.kind === "chars" ? body : { kind: "text", span: node.span, body };
}
