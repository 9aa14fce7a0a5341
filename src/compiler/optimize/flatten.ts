import type { Facts } from "../analysis/facts.js";
import type { Expression } from "../model/expression.js";
import { mapRules, type Grammar } from "../model/grammar.js";
import { alternativesOf, elementsOf, rewrite } from "../model/walk.js";

/** Flattens choices in choices, so that one look at a character decides among all, and sequences in sequences. */
export function flatten({ grammar }: Facts): Grammar {
  return mapRules(grammar, ({ body }) => rewrite(body, flattened));
}

function flattened(node: Expression): Expression {
  if (node.kind === "choice") return { ...node, alternatives: node.alternatives.flatMap(alternativesOf) };
  return node.kind === "sequence" ? { ...node, elements: node.elements.flatMap(elementsOf) } : node;
}
