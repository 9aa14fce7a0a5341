import type { PlannedFacts } from "../analysis/facts.js";
import { leastFixedPoint } from "../analysis/fixed-point.js";
import { headChildren } from "../analysis/nullable.js";
import type { PlannedExpression } from "../model/expression.js";
import { descendants } from "../model/walk.js";
import { labelOf } from "./expectations.js";
import { WORD_BOUNDARY } from "./rejections.js";

/** What a parser can offer as the right spelling. */
const WORD = /^\p{L}[\p{L}\w-]+$/u;

/**
 * For each label, the expectations that its rule may record at its start. Errors show the label instead of them. The
 * words that the rule can begin with are there too, in backticks, to be suggested for a near miss.
 */
export function hiddenByLabels(facts: PlannedFacts): Map<string, string[]> {
  const atStart = leastFixedPoint<readonly string[], PlannedExpression>(facts.grammar, facts.calls, {
    bottom: [],
    equal: (a, b) => a.length === b.length,
    derive(node, of, ofRule) {
      if (node.kind === "call") return ofRule(node.rule);
      if (node.kind === "literal") return WORD.test(node.text) ? [`\`${node.text}\``] : [];
      if (node.kind === "skipTo" || (node.kind === "lookahead" && node.negative)) return [];
      const own = node.kind === "expect" ? node.expected.flatMap(({ items }) => items.map(({ text }) => text)) : [];
      const heads = node.kind === "recover" ? [node.body] : headChildren(node, facts.nullable);
      return [...new Set([...own, ...heads.flatMap((child) => of(child))])];
    },
  });
  const hidden = new Map<string, string[]>();
  const add = (label: string, texts: readonly string[]): void => {
    const others = texts.filter((text) => text !== label);
    if (others.length > 0) hidden.set(label, [...new Set([...(hidden.get(label) ?? []), ...others])]);
  };
  const keywords: string[] = [];
  for (const rule of facts.grammar.rules.values()) {
    const label = labelOf(rule);
    if (label !== undefined) add(label, atStart(rule.body));
    for (const node of descendants(rule.body)) {
      if (node.kind === "literal" && node.wordChars) keywords.push(JSON.stringify(node.text));
      const items = node.kind === "expect" ? node.expected.flatMap((each) => each.items) : [];
      for (const { text, hides } of items) add(text, hides ?? []);
    }
  }
  add(WORD_BOUNDARY, keywords);
  return hidden;
}
