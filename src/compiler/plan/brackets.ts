import type { PlannedExpression } from "../model/expression.js";
import { ruleOf, type PlannedGrammar } from "../model/grammar.js";
import { reachable } from "../model/graph.js";
import { patternOf } from "../model/regex.js";
import { calleesOf } from "../analysis/calls.js";
import { descendants, unwrap } from "../model/walk.js";

const MIRRORS = new Map(Object.entries({ "(": ")", "[": "]", "{": "}", "<": ">" }));

export interface Pair {
  readonly open: string;
  readonly close: string;
}

function literalIn(node: PlannedExpression | undefined): string | undefined {
  if (node?.kind === "lexeme" || node?.kind === "drop") return literalIn(node.body);
  return node?.kind === "literal" && !node.wordChars ? node.text : undefined;
}

function isPair(open: string, close: string): boolean {
  if (/["'`]$/.test(open)) return close !== "" && open.endsWith(close) && /^["'`]/.test(close);
  if (open === "/*") return close === "*/";
  const bracket = [...open].find((character) => MIRRORS.has(character));
  return bracket !== undefined && close.endsWith(MIRRORS.get(bracket) ?? "");
}

/** The first pair of brackets, quotes or comment marks among the elements of a sequence. */
export function bracketIn(elements: readonly PlannedExpression[]): (Pair & { from: number; to: number }) | undefined {
  const literals = elements.map(literalIn);
  for (const [from, open] of literals.entries()) {
    if (open === undefined) continue;
    const to = literals.findIndex((close, index) => index > from + 1 && close !== undefined && isPair(open, close));
    if (to > 0) return { from, to, open, close: literals[to] ?? "" };
  }
  return undefined;
}

export function isSkipTo(node: PlannedExpression): boolean {
  const inner = unwrap(node);
  return (
    inner.kind === "skipTo" ||
    (inner.kind === "sequence" && inner.elements.length === 2 && inner.elements[1]?.kind === "skipTo")
  );
}

/** `body`, the plan for element `index`. If that is a `@skipTo` after a literal, it notes where the literal was. */
export function withOpener(
  elements: readonly PlannedExpression[],
  index: number,
  body: PlannedExpression,
): PlannedExpression {
  const [before, element] = [elements[index - 1], elements[index]];
  const open = before && element && isSkipTo(element) ? textOfToken(before) : undefined;
  return open ? { kind: "bracket", span: body.span, open, close: "", body } : body;
}

export function textOfToken(node: PlannedExpression): string | undefined {
  const inner = unwrap(node);
  return inner.kind === "lexeme" ? textOfToken(inner.body) : inner.kind === "literal" ? inner.text : undefined;
}

/** The pairs whose insides record no failures: those of skipped comments, and of regexes. */
export function silentPairs(grammar: PlannedGrammar): Pair[] {
  const skips = [...grammar.rules.values()].filter((rule) => rule.origin === "skip").map((rule) => rule.id);
  const skipped = reachable(skips, (id) => calleesOf(ruleOf(grammar, id).body));
  const pairs = [...grammar.rules.values()].flatMap(({ id, body }) =>
    descendants(body).flatMap((node): Pair[] => {
      if (node.kind === "regex") return pairsOfRegex(node);
      return node.kind === "bracket" && node.close !== "" && skipped.has(id)
        ? [{ open: node.open, close: node.close }]
        : [];
    }),
  );
  return [...new Map(pairs.map((pair) => [pair.open, pair])).values()];
}

function pairsOfRegex(regex: { source: string; flags: string }): Pair[] {
  return patternOf(regex).alternatives.flatMap(({ elements }) => {
    const texts = elements.map((each) => (each.type === "Character" ? String.fromCodePoint(each.value) : undefined));
    if (!texts.includes(undefined)) return [];
    const open = texts.slice(0, texts.indexOf(undefined)).join("");
    const close = texts.slice(texts.lastIndexOf(undefined) + 1).join("");
    return isPair(open, close) ? [{ open, close }] : [];
  });
}
