import type { SourceFacts } from "../analysis/facts.js";
import { READS_CONTEXT } from "../analysis/traits.js";
import { isWithin } from "../model/char-bits.js";
import type { SourceExpression, SourceNode } from "../model/expression.js";
import type { SourceRule } from "../model/grammar.js";
import { elementsOf, unwrap } from "../model/walk.js";
import type { Span } from "../text/source.js";
import type { Check } from "./check.js";
import { Subsumption } from "./subsumption.js";
import { allOfKind, append, isInImportedTemplate, quote, type InRule } from "./expressions.js";

/**
 * The most comparisons for one choice. In a huge one, an alternative is compared only with the first and last
 * candidates.
 */
const MOST_PAIRS = 5_000;
const LONGEST_PREFIX = 64;
/**
 * The most steps of comparison for one grammar. After them, only alternatives that begin with all of an earlier one are
 * found.
 */
const MOST_WORK = 200_000;

interface Shadow {
  readonly span: Span;
  readonly message: string;
  readonly fix: string;
}

/** `@longest` and the levels of `@infix` are not checked: the longest match wins in them, not the first. */
export const reportShadowedAlternatives: Check = ({ grammar, facts }, report) => {
  const subsumption = new Subsumption(facts);
  const copies = new Map<string, InRule<SourceNode<"choice">>[]>();
  for (const found of allOfKind(grammar, "choice")) {
    const { file, start, end } = found.node.span;
    if (!isInImportedTemplate(found.node.span, found.rule)) append(copies, `${start} ${end} ${file.path}`, found);
  }
  // In a rule with parameters, an alternative has a purpose if any use reaches it.
  for (const uses of copies.values()) {
    const [first, ...others] = uses.map((use) => shadowsIn(use, subsumption, facts));
    for (const [index, { span, message, fix }] of first ?? []) {
      if (others.every((shadows) => shadows.has(index))) report("shadowed-alternative", span, message, fix);
    }
  }
};

function shadowsIn(
  { node, rule }: InRule<SourceNode<"choice">>,
  subsumption: Subsumption,
  facts: SourceFacts,
): Map<number, Shadow> {
  const shadows = node === rule.body ? growthAfterSeeds(node, rule, facts) : new Map<number, Shadow>();
  const byLiteralPrefix = new Map<string, SourceExpression[]>();
  const byElements = new Map<number | undefined, SourceExpression>();
  const atEachEnd = Math.ceil(MOST_PAIRS / node.alternatives.length / 2);
  for (const [index, later] of node.alternatives.entries()) {
    // Among rules that begin with one another, the longest of these wins.
    if (facts.mutualCycle(rule.id) && facts.beginsInCycle(later, rule.id)) continue;
    const literalPrefix = literalPrefixOf(later, facts);
    const subsumesLater = (earlier: SourceExpression): boolean =>
      isWithin(facts.first(later).chars, facts.first(earlier).chars) && subsumption.subsumes(earlier, later);
    const prefixes = subsumption.prefixIdentities(later);
    const duplicate = byElements.get(prefixes.at(-1));
    const winner =
      duplicate ??
      prefixes.map((prefix) => byElements.get(prefix)).find(Boolean) ??
      (subsumption.work < MOST_WORK
        ? candidatesFor(literalPrefix, byLiteralPrefix, atEachEnd).find(subsumesLater)
        : undefined);
    const next = node.alternatives[index + 1];
    if (winner) {
      const message = `${quote(later.span)} can never be chosen, as the earlier ${quote(winner.span)} matches wherever it would`;
      const fix = duplicate ? "remove one of them" : `put it before ${quote(winner.span)}, or use \`@longest(…)\``;
      shadows.set(index, { span: later.span, message, fix });
    } else if (
      next &&
      facts.alwaysMatches(later) &&
      !(facts.mutualCycle(rule.id) && facts.beginsInCycle(node, rule.id))
    ) {
      const message = `${quote(next.span)} is never tried, as the earlier ${quote(later.span)} can match nothing and so never fails`;
      const fix = "put that one last, or make it consume something";
      return shadows.set(index + 1, { span: next.span, message, fix });
    } else if (!(facts.traits(later) & READS_CONTEXT)) {
      // One that uses `$context` may fail and still change what the same rules match next.
      append(byLiteralPrefix, literalPrefix, later);
      byElements.set(prefixes.at(-1), later);
    }
  }
  return shadows;
}

/** In `e = n | e "+" n`, whatever matched before the recursive alternative matches again, so `e` never grows. */
function growthAfterSeeds(
  { alternatives }: SourceNode<"choice">,
  rule: SourceRule,
  facts: SourceFacts,
): Map<number, Shadow> {
  const shadows = new Map<number, Shadow>();
  if (facts.leftCycle(rule.id)?.length !== 1 || facts.traits(rule.body) & READS_CONTEXT) return shadows;
  const recurs = (alternative: SourceExpression): boolean => {
    const [head] = elementsOf(unwrap(alternative)).map(unwrap);
    return head?.kind === "call" && head.rule === rule.id;
  };
  const lastSeed = alternatives.findLastIndex((alternative) => !recurs(alternative));
  const seed = alternatives[lastSeed];
  if (!seed || facts.headCalls(seed).includes(rule.id)) return shadows;
  for (const [index, { span }] of alternatives.entries()) {
    if (index <= lastSeed) continue;
    const message = `${quote(span)} can never be chosen, as an earlier alternative matches wherever \`${rule.name}\` does`;
    shadows.set(index, { span, message, fix: "put the left-recursive alternatives first" });
  }
  return shadows;
}

/**
 * The earlier alternatives whose fixed text is a prefix of `literalPrefix`. This is what keeps a choice of thousands of
 * words quick.
 */
function candidatesFor(
  literalPrefix: string,
  byLiteralPrefix: ReadonlyMap<string, readonly SourceExpression[]>,
  atEachEnd: number,
): SourceExpression[] {
  return Array.from(
    { length: literalPrefix.length + 1 },
    (_, length) => byLiteralPrefix.get(literalPrefix.slice(0, length)) ?? [],
  ).flatMap((candidates) =>
    candidates.length > 2 * atEachEnd
      ? [...candidates.slice(0, atEachEnd), ...candidates.slice(-atEachEnd)]
      : candidates,
  );
}

/** The literals with which every match of `alternative` begins, joined and in lower case. */
function literalPrefixOf(alternative: SourceExpression, facts: SourceFacts): string {
  let literalPrefix = "";
  let steps = LONGEST_PREFIX;
  const add = (wrapped: SourceExpression): boolean => {
    const node = unwrap(wrapped);
    if (--steps < 0) return false;
    if (node.kind === "literal") literalPrefix += node.text.toLowerCase();
    if (node.kind === "sequence") return node.elements.every(add);
    if (node.kind === "call") return add(facts.rule(node.rule).body);
    return node.kind === "lexeme" ? add(node.body) : node.kind === "literal" || node.kind === "lookahead";
  };
  add(alternative);
  return literalPrefix.slice(0, LONGEST_PREFIX);
}
