import type { PlannedFacts } from "../analysis/facts.js";
import type { PlannedExpression } from "../model/expression.js";
import { mapRules, type PlannedGrammar } from "../model/grammar.js";
import { alternativesOf, elementsOf, rewrite } from "../model/walk.js";

/** Flattens choices in choices, so that one dispatch on a character decides among all, and sequences in sequences. */
export function flatten({ grammar }: PlannedFacts): PlannedGrammar {
  return mapRules(grammar, ({ body }) => rewrite(body, flattened));
}

function flattened(node: PlannedExpression): PlannedExpression {
  if (node.kind === "choice") return { ...node, alternatives: node.alternatives.flatMap(alternativesOf) };
  return node.kind === "sequence" ? { ...node, elements: node.elements.flatMap(elementsOf) } : node;
}
