import type { PlannedFacts } from "../analysis/facts.js";
import type { Expected, PlannedExpression, PlannedNode, RuleId } from "../model/expression.js";
import { mapRules, type PlannedGrammar } from "../model/grammar.js";
import { hasAlternatives, isLeaf, isTransparent } from "../model/kinds.js";
import { mapChildren, sequenceOf, unwrap } from "../model/walk.js";
import { bracketIn, withOpener } from "./brackets.js";
import {
  cannotFail,
  describeCondition,
  expectationsIn,
  labelOf,
  leadingElements,
  mergeExpected,
} from "./expectations.js";
import { isLexical } from "./lexical.js";
import { isTest, NearMisses } from "./rejections.js";

/** Where an expression stands. */
interface Site {
  /** Inside a token or skipped text. */
  readonly lexical: boolean;
  /** Of the rule. */
  readonly label: string | undefined;
  /** Whether a test inside a token gets words of its own, for want of a label. */
  readonly explainsTests: boolean;
}

/** Holds the index of an element that has become part of an earlier one. */
const JOINED = undefined;

/**
 * Decides where failures are recorded, before any optimisation, which is why optimising cannot change an error.
 *
 * An expression never records that it could not begin; whoever tried it does, with all that it could have begun
 * with. That leaves terminals, choices and calls free of bookkeeping. Inside a token, that an optional part or a
 * further round does not begin is not recorded at all: after `12`, nobody wants to hear that a digit could follow.
 */
export function insertFailureRecords(facts: PlannedFacts): PlannedGrammar {
  const expectedOf = expectationsIn(facts);
  const nearMisses = new NearMisses(facts, expectedOf);

  function expect(
    original: PlannedExpression,
    body: PlannedExpression,
    advanced: boolean,
    expected = expectedOf(original),
  ): PlannedExpression {
    return expected.length === 0 ? body : { kind: "expect", span: body.span, expected, advanced, body };
  }

  /** Element `index` of a sequence, with the record of its own failure. */
  function element(all: readonly PlannedExpression[], index: number, site: Site): PlannedExpression {
    const [node, ...rest] = all.slice(index);
    if (!node) throw new Error("internal error: no such element");
    const before = all.slice(0, index);
    if (node.kind === "aligned") return nearMisses.aligned(node, rest);
    const body = insert(node, site);
    if (facts.alwaysMatches(node)) return body;
    // A test that rejects a token rejects all of it: "expected a port, found 99999".
    const isExplained = !site.lexical || (site.explainsTests && before.every(isTest));
    const test = decidingPart(node, facts);
    const isExclusion = test.kind === "lookahead" && test.negative;
    const isLineStart = test.kind === "anchor" && test.at === "lineStart";
    const tested =
      (isExclusion && isExplained && nearMisses.excluded(rest, test, body)) ||
      (isLineStart && nearMisses.atLineStart(rest, body)) ||
      body;
    if (site.lexical && isTest(node)) return tested;
    // Up to here nothing can have been consumed, so the record of whoever tried the sequence covers this element.
    if (index < leadingElements(all, facts).length && before.every((each) => each.kind === "lookahead")) return tested;
    const advanced = before.some((each) => !facts.nullable(each));
    if (node.kind === "condition" && advanced) {
      const text = site.label === undefined ? `input ${describeCondition(node)}` : `input that makes ${site.label}`;
      return expect(node, body, true, [{ skip: undefined, items: [{ text }] }]);
    }
    // A counted loop records for itself, be it a round or the count that is wrong.
    const loop = unwrap(node);
    if (loop.kind === "repeat" && loop.count !== undefined && advanced) return body;
    // For `!keyword name` it is a name that was expected; but if nothing need follow, only the test itself can be meant.
    const following = leadingElements([node, ...rest], facts);
    const reached = following.every((each) => cannotFail(each, facts) || each === node) ? [node] : following;
    const recorded = expect(node, tested, advanced, mergeExpected(reached.flatMap((each) => expectedOf(each))));
    const previous = before.at(-1);
    const isRequired =
      previous?.kind === "lookahead" && !previous.negative && (isExplained || site.label === undefined);
    if (isRequired) return nearMisses.required([node, ...rest], previous, recorded) ?? recorded;
    const [inner, ...others] = site.lexical && !isExplained ? openingElements(node, facts) : [];
    const excluded = inner?.kind === "lookahead" && inner.negative && nearMisses.excluded(others, inner, recorded);
    if (excluded) return excluded;
    return previous && site.lexical ? nearMisses.afterLoop(previous, recorded) : recorded;
  }

  /** Whether all of `node` is one token. */
  function isToken(node: PlannedExpression, seen: readonly RuleId[] = []): boolean {
    if (isTransparent(node)) return isToken(node.body, seen);
    if (hasAlternatives(node)) return node.alternatives.every((each) => isToken(each, seen));
    if (node.kind !== "call") return node.kind === "lexeme";
    return !seen.includes(node.rule) && isToken(facts.rule(node.rule).body, [...seen, node.rule]);
  }

  /** Joins each token with the conditions after it, so that it is reported at its start if they reject it. */
  function withRejections(
    written: readonly PlannedExpression[],
    planned: readonly PlannedExpression[],
    site: Site,
  ): (PlannedExpression | typeof JOINED)[] {
    const result: (PlannedExpression | typeof JOINED)[] = [...planned];
    for (const [index, test] of written.entries()) {
      if (test.kind !== "condition" || written[index - 1]?.kind === "condition") continue;
      const from = site.lexical ? 0 : index - 1;
      const token = written[from];
      if (!token || (site.lexical ? !site.explainsTests || result.includes(JOINED) : !isToken(token))) continue;
      const length = written.slice(index).findIndex((each) => each.kind !== "condition");
      const end = length < 0 ? written.length : index + length;
      const tests = written.slice(index, end).filter((each) => each.kind === "condition");
      const body = sequenceOf([...planned.slice(from, index), ...tests], token.span);
      const joined = nearMisses.rejectedBy(written.slice(from, index), tests, body, site.label);
      if (joined) result.fill(JOINED, from, end)[from] = joined;
    }
    return result;
  }

  function sequence(node: PlannedNode<"sequence">, site: Site): PlannedExpression {
    const { span, elements: written } = node;
    const planned = written.map((_each, index) => withOpener(written, index, element(written, index, site)));
    const elements = withRejections(written, planned, site);
    const part = (from: number, to?: number): PlannedExpression[] =>
      elements.slice(from, to).filter((each) => each !== JOINED);
    const bracket = bracketIn(written);
    // A rejection that begins at or before the opening mark has taken the place that the bracket counts from.
    if (!bracket || elements[bracket.from + 1] === JOINED) return { ...node, elements: part(0) };
    const { from, to, open, close } = bracket;
    const enclosed: PlannedExpression = {
      kind: "bracket",
      span,
      open,
      close,
      body: sequenceOf(part(from + 1, to + 1), span),
    };
    return { ...node, elements: [...part(0, from + 1), enclosed, ...part(to + 1)] };
  }

  /** It is marked even if it expects nothing itself. */
  function emptySeparator({ separator }: PlannedNode<"list">, site: Site): PlannedExpression {
    const [expected, body] = [expectedOf(separator), insert(separator, site)];
    return { kind: "expect", span: body.span, expected, advanced: false, isEmptySeparator: true, body };
  }

  function insert(node: PlannedExpression, outer: Site): PlannedExpression {
    const { lexical } = outer;
    // In a token, a test in a loop is how the loop ends.
    const site = node.kind === "repeat" || node.kind === "list" ? { ...outer, explainsTests: false } : outer;
    const recorded = (child: PlannedExpression): PlannedExpression => expect(child, insert(child, site), false);
    const tried = (child: PlannedExpression): PlannedExpression => (lexical ? insert(child, site) : recorded(child));
    if (isLeaf(node)) return node;
    if (isTransparent(node)) return { ...node, body: insert(node.body, site) };
    switch (node.kind) {
      case "sequence":
        return sequence(node, site);
      case "lexeme":
        return {
          ...node,
          body: insert(node.body, { ...site, lexical: true, explainsTests: site.label === undefined }),
        };
      case "optional":
        return mapChildren(node, tried);
      case "repeat":
        return mapChildren(node, node.min > 1 || node.count !== undefined ? recorded : tried);
      case "list":
        return {
          ...node,
          body: recorded(node.body),
          separator: lexical || !facts.nullable(node.separator) ? tried(node.separator) : emptySeparator(node, site),
        };
      case "choice":
      case "longest":
        // If an alternative can match nothing, the choice succeeds, so the others must record what they expected.
        return mapChildren(node, facts.nullable(node) ? tried : (child) => insert(child, site));
      case "anyOrder": {
        const elements = node.elements.map((element) =>
          insertInElement(element, (child) => ({
            kind: "expect",
            span: child.span,
            expected: expectedOf(child),
            advanced: false,
            body: insert(child, site),
          })),
        );
        return { ...node, elements };
      }
      case "commit":
        // Its error is not replaced by that of the token, or of the loop, around it.
        return { ...node, body: expect(node.body, insert(node.body, { ...site, explainsTests: true }), false) };
      case "indented":
        return mapChildren(node, recorded);
      case "recover":
        return { ...node, body: recorded(node.body) };
      case "infix": {
        const operators = node.operators.map((each) => ({ ...each, body: insert(each.body, site) }));
        const starts = node.operators
          .filter(({ fixity }) => fixity === "prefix")
          .flatMap(({ body }) => expectedOf(body));
        const expected = mergeExpected([...starts, ...expectedOf(node.operand)]);
        const operand = expect(node.operand, insert(node.operand, site), false, expected);
        const following = node.operators
          .filter(({ fixity }) => fixity !== "prefix")
          .flatMap(({ body }) => expectedOf(body));
        return { ...node, operand, operators, expected: lexical ? [] : summariseOperators(mergeExpected(following)) };
      }
      case "skipTo":
        return node;
      case "lookahead":
        return node.negative ? node : mapChildren(node, (child) => insert(child, site));
      case "share":
      case "grow":
        return mapChildren(node, (child) => insert(child, site));
    }
  }

  const entries = new Set(facts.grammar.entries);
  return mapRules(facts.grammar, (rule) => {
    const label = labelOf(rule);
    const explainsTests = label === undefined && rule.origin !== "skip";
    const body = insert(rule.body, { lexical: isLexical(rule), label, explainsTests });
    return entries.has(rule.id) ? expect(rule.body, body, false) : body;
  });
}

/** The test that `node` begins with, if all else in it is optional: it then decides for what follows `node` too. */
function decidingPart(node: PlannedExpression, facts: PlannedFacts): PlannedExpression {
  if (isTransparent(node) || node.kind === "recover" || (node.kind === "repeat" && node.min > 0))
    return decidingPart(node.body, facts);
  if (node.kind === "call" && facts.nullable(node) && !facts.leftCycle(node.rule))
    return decidingPart(facts.rule(node.rule).body, facts);
  const [first, ...rest] = node.kind === "sequence" ? node.elements : [];
  return first && rest.every((each) => cannotFail(each, facts)) ? decidingPart(first, facts) : node;
}

/** The elements of the group or of the rule without a label that `node` is. */
function openingElements(node: PlannedExpression, facts: PlannedFacts): readonly PlannedExpression[] {
  const inner = unwrap(node);
  const rule = inner.kind === "call" ? facts.rule(inner.rule) : undefined;
  const body = rule && labelOf(rule) === undefined ? unwrap(rule.body) : inner;
  return body.kind === "sequence" ? body.elements : [];
}

/**
 * Puts the record inside the name and the suffix of an element of `@anyOrder`, which say how often it may come. Being
 * always there, it also keeps the optimiser from changing those.
 */
function insertInElement(
  node: PlannedExpression,
  recorded: (node: PlannedExpression) => PlannedExpression,
): PlannedExpression {
  if (node.kind === "bind" || node.kind === "drop") return { ...node, body: insertInElement(node.body, recorded) };
  return node.kind === "optional" || node.kind === "repeat" ? { ...node, body: recorded(node.body) } : recorded(node);
}

function summariseOperators(expected: readonly Expected[]): Expected[] {
  return expected.map(({ skip, items }) => ({ skip, items: items.length > 4 ? [{ text: "an operator" }] : items }));
}
