import type { PlannedFacts } from "../analysis/facts.js";
import type { Fact } from "../analysis/fixed-point.js";
import { headChildren } from "../analysis/nullable.js";
import { firstRoundOf } from "../analysis/search.js";
import { RECOVERS } from "../analysis/traits.js";
import type { Expected, PlannedExpression, PlannedNode, RuleId } from "../model/expression.js";
import { alternativesOf, choiceOf, sequenceOf, unwrap } from "../model/walk.js";
import { spellingOf } from "../syntax/spelling.js";
import { abridge } from "../text/source.js";
import { describeCondition, leadingElements } from "./expectations.js";

// Where the right kind of token is there and a test rejects it, to list that token as expected would be absurd.

/** Stands for every keyword, where one is there but touches the word before it. */
export const WORD_BOUNDARY = "a space or other word boundary";

export function isTest(node: PlannedExpression): boolean {
  return node.kind === "condition" || node.kind === "lookahead";
}

function oneOf(texts: readonly string[]): string {
  return texts.length > 3 ? "something" : texts.join(" or ");
}

/** Makes the records that are only wanted where the next character shows that something else nearly matched. */
export class NearMisses {
  readonly #facts: PlannedFacts;
  readonly #expectedOf: Fact<readonly Expected[], PlannedExpression>;

  constructor(facts: PlannedFacts, expectedOf: Fact<readonly Expected[], PlannedExpression>) {
    this.#facts = facts;
    this.#expectedOf = expectedOf;
  }

  /** `body`, which fails if `test` forbids what `elements` would match. Undefined if it is not known how they begin. */
  excluded(
    elements: readonly PlannedExpression[],
    test: PlannedNode<"lookahead">,
    body: PlannedExpression,
  ): PlannedExpression | undefined {
    // `@recover` is tried at any character, so only the lookahead shows where the two meet.
    const recovers = leadingElements(elements, this.#facts).some((each) => this.#facts.traits(each) & RECOVERS);
    const describe = (token: string): string => `${token} other than ${this.#describe(test.body)}`;
    return this.#rejection(elements, describe, body, recovers ? test.body : undefined);
  }

  /** `body`, which fails unless `elements` would begin a line. */
  atLineStart(elements: readonly PlannedExpression[], body: PlannedExpression): PlannedExpression | undefined {
    const describe = (token: string): string => `${token} at the start of a line`;
    const rejection = this.#rejection(elements, describe, body);
    if (rejection) return rejection;
    // No character shows a near miss, and none of them would do here.
    const expected = leadingElements(elements, this.#facts)
      .flatMap((each) => this.#expectedOf(each))
      .map(({ skip, items }) => ({ skip, items: items.map(({ text }) => ({ text: describe(text), hides: [text] })) }));
    return expected.length > 0 ? { kind: "expect", span: body.span, expected, advanced: false, body } : undefined;
  }

  /** `body`, the first of `elements`, where `test` has just found what it requires. */
  required(
    elements: readonly PlannedExpression[],
    test: PlannedNode<"lookahead">,
    body: PlannedExpression,
  ): PlannedExpression | undefined {
    const texts = [...new Set(leadingElements(elements, this.#facts).flatMap((each) => this.#textsOf(each)))];
    if (texts.length === 0) return undefined;
    const text = `${oneOf(texts)} that is also ${this.#describe(test.body)}`;
    return this.#record(test, [{ text, hides: [...texts, ...this.#textsOf(test)] }], body);
  }

  /** `body`, which matches `elements` and then `tests`. A `label` spares the reader their TypeScript. */
  rejectedBy(
    elements: readonly PlannedExpression[],
    tests: readonly PlannedNode<"condition">[],
    body: PlannedExpression,
    label: string | undefined,
  ): PlannedExpression | undefined {
    const reason = label === undefined ? tests.map(describeCondition).join(" and ") : `that makes ${label}`;
    // What may be empty has no guard of its own.
    const rounds = leadingElements(elements, this.#facts).map((each) => firstRoundOf(each, this.#facts));
    return this.#rejection(elements, (token) => `${token} ${reason}`, body, choiceOf(rounds, body.span));
  }

  /** `node`, which knows that `elements` are to begin its line. */
  aligned(node: PlannedNode<"aligned">, elements: readonly PlannedExpression[]): PlannedExpression {
    const texts = [...new Set(leadingElements(elements, this.#facts).flatMap((each) => this.#textsOf(each)))];
    return texts.length > 0 ? { ...node, wanted: oneOf(texts) } : node;
  }

  /** If no character shows that `elements` nearly matched, one that `obstacle` begins with does. */
  #rejection(
    elements: readonly PlannedExpression[],
    describe: (token: string) => string,
    body: PlannedExpression,
    obstacle?: PlannedExpression,
  ): PlannedExpression | undefined {
    const hides = [...new Set(leadingElements(elements, this.#facts).flatMap((each) => this.#textsOf(each)))];
    if (hides.length === 0) return undefined;
    const items = [{ text: describe(oneOf(hides)), hides }];
    return (
      this.#record(sequenceOf(elements, body.span), items, body) ?? (obstacle && this.#record(obstacle, items, body))
    );
  }

  /** `body`, which follows `loop` in a token. If it fails where a longer literal of the loop begins, those are listed. */
  afterLoop(loop: PlannedExpression, body: PlannedExpression): PlannedExpression {
    const inner = unwrap(loop);
    // A bounded loop may have ended because it was full.
    if (inner.kind !== "repeat" || inner.max < Infinity || inner.count !== undefined) return body;
    const partial = alternativesOf(unwrap(inner.body)).filter((each) => this.#mayFailInsideTerminal(each, new Set()));
    return partial.reduce((result, each) => {
      const items = this.#expectedOf(each).flatMap(({ items }) => items);
      return this.#record(each, items, result) ?? result;
    }, body);
  }

  #record(at: PlannedExpression, items: Expected["items"], body: PlannedExpression): PlannedExpression | undefined {
    const guard = this.#facts.guard(at);
    if (!guard) return undefined;
    const expected = [{ skip: guard.skip, items }];
    return { kind: "expect", span: body.span, expected, advanced: false, onlyAt: guard.chars, body };
  }

  #mayFailInsideTerminal(node: PlannedExpression, seen: Set<RuleId>): boolean {
    if (node.kind === "literal") return [...node.text].length > 1;
    if (node.kind === "regex") return true;
    if (node.kind === "call") {
      return !seen.has(node.rule) && this.#mayFailInsideTerminal(this.#facts.rule(node.rule).body, seen.add(node.rule));
    }
    const heads = headChildren(node, this.#facts.nullable);
    return !heads.some(isTest) && !isTest(node) && heads.some((child) => this.#mayFailInsideTerminal(child, seen));
  }

  #textsOf(node: PlannedExpression): string[] {
    return this.#expectedOf(node).flatMap(({ items }) => items.filter(({ weak }) => !weak).map(({ text }) => text));
  }

  #describe(node: PlannedExpression): string {
    const texts = this.#textsOf(node);
    const inner = unwrap(node.kind === "lexeme" ? node.body : node);
    const isListed = texts.length > 0 && texts.length <= 3 && inner.kind !== "sequence" && inner.kind !== "call";
    return isListed ? oneOf(texts) : abridge(spellingOf(node.span));
  }
}
