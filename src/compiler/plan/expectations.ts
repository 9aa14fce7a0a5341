import type { PlannedFacts } from "../analysis/facts.js";
import { leastFixedPoint, type Fact } from "../analysis/fixed-point.js";
import { headChildren } from "../analysis/nullable.js";
import { charClass, type CharClass } from "../model/char-class.js";
import type { Expectation, Expected, PlannedExpression, PlannedNode, Skip } from "../model/expression.js";
import type { PlannedRule } from "../model/grammar.js";
import { isTransparent } from "../model/kinds.js";
import { regexAsExpression } from "../model/regex-expression.js";
import { children, unwrap } from "../model/walk.js";
import { spellingOf } from "../syntax/spelling.js";
import { abridge, excerpt, textOf } from "../text/source.js";
import { isSkipTo } from "./brackets.js";

/** Words for one character of a class, and for several. */
const CLASS_NAMES = [
  { class: "[^]", one: "any character", many: "characters" },
  { class: "[0-9]", one: "a digit", many: "digits" },
  { class: "[0-9a-fA-F]", one: "a hexadecimal digit", many: "hexadecimal digits" },
  { class: "[a-zA-Z]", one: "a letter", many: "letters" },
];

function namesOfClass({ set }: CharClass): (typeof CLASS_NAMES)[number] | undefined {
  return CLASS_NAMES.find((each) => charClass(each.class).set.equals(set));
}

function describeChars({ class: chars, min, max }: PlannedNode<"chars">): string {
  const names = namesOfClass(chars);
  if (min <= 1) return names?.one ?? chars.source;
  return `${max > min ? "at least " : ""}${min} ${names?.many ?? `of ${chars.source}`}`;
}

function describeRegex(regex: PlannedNode<"regex">): string {
  const plain = regexAsExpression(regex);
  return plain?.kind === "chars" && plain.min > 0 && namesOfClass(plain.class)
    ? describeChars(plain)
    : excerpt(regex.span);
}

export function describeCondition({ negative, code }: PlannedNode<"condition">): string {
  return `for which ${negative ? "not " : ""}${abridge(textOf(code.span).trim(), 59)}`;
}

const ANCHORS: Record<PlannedNode<"anchor">["at"], Expectation> = {
  lineStart: { text: "start of line", weak: true },
  lineEnd: { text: "end of line" },
  end: { text: "end of input" },
};

/** What errors call a rule. A name says more than the one regex or class that it stands for. */
export function labelOf(rule: PlannedRule): string | undefined {
  let body = rule.body;
  while (body.kind === "lexeme" || body.kind === "scope") body = body.body;
  const isPattern = body.kind === "regex" || body.kind === "chars";
  return rule.label ?? (isPattern && rule.origin !== "skip" && !rule.instance ? rule.name : undefined);
}

export function mergeExpected(all: readonly Expected[]): Expected[] {
  const bySkip = new Map<Skip, Map<string, Expectation>>();
  for (const { skip, items } of all) {
    const known = bySkip.get(skip) ?? new Map<string, Expectation>();
    for (const item of items) known.set(item.text, item);
    bySkip.set(skip, known);
  }
  return [...bySkip].map(([skip, items]) => ({ skip, items: [...items.values()] }));
}

/** What each expression expects at the position where it begins. */
export function expectationsIn(facts: PlannedFacts): Fact<readonly Expected[], PlannedExpression> {
  const one = (item: Expectation, skip?: Skip): Expected[] => [{ skip, items: [item] }];
  const size = (all: readonly Expected[]): number => all.reduce((sum, { items }) => sum + items.length, 0);
  const skipOf = (node: PlannedExpression): Skip =>
    facts.leadingSkips(node).length === 1 ? facts.leadingSkips(node)[0] : undefined;

  function derive(
    node: PlannedExpression,
    of: Fact<readonly Expected[], PlannedExpression>,
    ofRule: (rule: string) => readonly Expected[],
  ): readonly Expected[] {
    const ofHeads = (): Expected[] => mergeExpected(headChildren(node, facts.nullable).flatMap((child) => of(child)));
    if (isTransparent(node)) return ofHeads();
    switch (node.kind) {
      case "literal":
        return node.text === "" && !node.wordChars ? [] : one({ text: JSON.stringify(node.text) });
      case "chars":
        return node.min === 0 ? [] : one({ text: describeChars(node) });
      case "regex":
        return one({ text: describeRegex(node) });
      case "anchor":
        return one(ANCHORS[node.at]);
      // These record for themselves.
      case "aligned":
      case "same":
      case "error":
        return [];
      case "condition":
        return one({ text: `input ${describeCondition(node)}`, weak: true });
      case "indented":
        return one({ text: "an indented block", weak: true });
      case "skipTo": {
        const targets = mergeExpected(of(node.target).map(({ items }) => ({ skip: undefined, items })));
        return targets.map(({ items }) => ({
          skip: undefined,
          items: items.map(({ text }) => ({ text: `text up to ${text}` })),
        }));
      }
      case "lookahead":
        if (!node.negative && facts.alwaysMatches(node.body)) return [];
        return node.negative
          ? one({ text: `anything but ${abridge(spellingOf(node.body.span))}`, weak: true }, skipOf(node))
          : of(node.body);
      case "lexeme":
        return mergeExpected(of(node.body).map(({ items }) => ({ skip: node.skip, items })));
      case "recover":
        return of(node.body);
      case "call": {
        const label = labelOf(facts.rule(node.rule));
        const expected = ofRule(node.rule);
        if (label === undefined) return expected;
        return (expected.length > 0 ? expected : [{ skip: skipOf(node) }]).flatMap(({ skip }) =>
          one({ text: label }, skip),
        );
      }
      case "list":
      case "sequence": {
        // Where a list's item may be empty, the list tries and records its separator itself.
        const leading = leadingElements(
          node.kind === "list" && !facts.alwaysMatches(node.body) ? [node.body] : children(node),
          facts,
        );
        // If all after a negative lookahead is optional, only the lookahead can have failed.
        const last = leading.findLastIndex((element) => !cannotFail(element, facts));
        const test = leading[last];
        const isOnlyTest = test?.kind === "lookahead" && test.negative;
        return mergeExpected(leading.slice(0, isOnlyTest ? last + 1 : undefined).flatMap((element) => of(element)));
      }
      case "choice": {
        const last = node.alternatives.findIndex((each) => cannotFail(each, facts));
        return mergeExpected(node.alternatives.slice(0, last < 0 ? undefined : last + 1).flatMap((each) => of(each)));
      }
      case "longest":
      case "commit":
      case "anyOrder":
      case "optional":
      case "repeat":
      case "infix":
      case "share":
      case "shared":
      case "grow":
        return ofHeads();
    }
  }
  return leastFixedPoint(facts.grammar, facts.calls, { bottom: [], derive, equal: (a, b) => size(a) === size(b) });
}

export function cannotFail(node: PlannedExpression, facts: PlannedFacts): boolean {
  return facts.alwaysMatches(node) || isRegexThatAlwaysMatches(node);
}

/** It matches the empty text, and has no assertion or back-reference that could fail elsewhere. */
function isRegexThatAlwaysMatches(element: PlannedExpression): boolean {
  const node = unwrap(element);
  if (node.kind === "lexeme") return isRegexThatAlwaysMatches(node.body);
  return (
    node.kind === "regex" &&
    !/\(\?<?[=!]|\\[bBk1-9]|(?<!\[)\^|\$/.test(node.source) &&
    new RegExp(node.source, node.flags).test("")
  );
}

/** It may match nothing, but where it fails, what follows it would not help. */
function hidesWhatFollows(element: PlannedExpression, facts: PlannedFacts): boolean {
  const node = unwrap(element);
  if (node.kind === "lexeme") return hidesWhatFollows(node.body, facts);
  if (node.kind === "recover") return !facts.first(node.body).matchesEmpty || hidesWhatFollows(node.body, facts);
  if (node.kind === "call") return !!facts.leftCycle(node.rule) && !facts.alwaysMatches(node);
  return ["condition", "same", "aligned"].includes(node.kind) || isSkipTo(node);
}

/**
 * The elements that can be tried at the start of a sequence: up to the first that must consume input, or a condition.
 */
export function leadingElements(
  elements: readonly PlannedExpression[],
  facts: PlannedFacts,
): readonly PlannedExpression[] {
  const last = elements.findIndex(
    (element) => hidesWhatFollows(element, facts) || !facts.nullable(element) || !facts.first(element).matchesEmpty,
  );
  return last < 0 ? elements : elements.slice(0, last + 1);
}
