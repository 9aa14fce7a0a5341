import type { SourceFacts } from "../../analysis/facts.js";
import { slotOf } from "../../analysis/any-order.js";
import { headChildren } from "../../analysis/nullable.js";
import type { RuleId, SourceExpression, SourceNode } from "../../model/expression.js";
import { reachable } from "../../model/graph.js";
import { hasAlternatives, isTerminal, isWrapper } from "../../model/kinds.js";
import { bindsNames, choiceOf, descendants, findAll, sequenceOf } from "../../model/walk.js";
import { leftCallsAsLoop } from "./recursion.js";

/** What is left of a text: an expression and then more, or whatever follows a rule. Undefined is the end. */
export type Rest = { readonly head: SourceExpression; readonly tail: Rest } | { readonly after: RuleId } | undefined;

type Ways = readonly (readonly SourceExpression[])[];

/** Whether `node` is a token as the printer sees it. */
export function isToken(node: SourceExpression): boolean {
  if (node.kind !== "lexeme") return isTerminal(node) || node.kind === "skipTo";
  const { body } = node;
  return body.kind !== "error" && body.kind !== "sequence" && !(body.kind === "anchor" && body.at === "end");
}

/** The grammar as a machine over tokens: what can come after each expression. */
export class Continuations {
  readonly #facts: SourceFacts;
  readonly #loops = new Map<RuleId, ReturnType<typeof leftCallsAsLoop>>();
  readonly #ways = new Map<SourceExpression, Ways>();
  readonly #rests = new Map<SourceExpression, Map<Rest, Rest>>();
  readonly #after = new Map<SourceExpression, Rest[]>();
  readonly #afterRules = new Map<RuleId, Rest[]>();
  readonly #firstTokens = new Map<SourceExpression, readonly SourceExpression[]>();
  readonly #insideTokens = new Set<SourceExpression>();

  constructor(facts: SourceFacts) {
    this.#facts = facts;
    const { rules, entries } = facts.grammar;
    for (const id of entries) this.#afterRules.set(id, [undefined]);
    const states = new Set(entries.map((id) => this.prepend([this.bodyOf(id)], { after: id })));
    const called = new Set(entries);
    const opened: SourceExpression[] = [];
    for (const rest of states) {
      if (!rest || "after" in rest) continue;
      const { head, tail } = rest;
      this.#after.set(head, [...this.after(head), tail]);
      if (head.kind === "call") {
        this.#afterRules.set(head.rule, [...this.afterRule(head.rule), tail]);
        if (called.size < called.add(head.rule).size)
          states.add(this.prepend([this.bodyOf(head.rule)], { after: head.rule }));
      } else if (head.kind === "lexeme" && (head.body.kind === "combine" || bindsNames(head))) {
        // The printer writes these in pieces.
        opened.push(head.body);
        states.add(this.prepend([head.body], undefined));
      }
      for (const way of this.waysOf(head) ?? [[]]) states.add(this.prepend(way, tail));
    }
    const inside = reachable(
      opened.flatMap((each) => findAll(each, "call").map(({ rule }) => rule)),
      facts.calls.callees,
    );
    for (const root of [...opened, ...[...inside].flatMap((id) => rules.get(id)?.body ?? [])])
      for (const node of descendants(root)) this.#insideTokens.add(node);
  }

  /** The loop that stands for the left recursion of a rule, if that is plain. */
  leftLoop(id: RuleId): ReturnType<typeof leftCallsAsLoop> {
    if (this.#facts.leftCycle(id)?.length !== 1) return undefined;
    if (!this.#loops.has(id)) {
      const found = leftCallsAsLoop(this.#facts.rule(id));
      this.#loops.set(id, found && !this.#facts.beginsInCycle(found.whole, id) ? found : undefined);
    }
    return this.#loops.get(id);
  }

  bodyOf(id: RuleId): SourceExpression {
    return this.leftLoop(id)?.whole ?? this.#facts.rule(id).body;
  }

  after(node: SourceExpression): readonly Rest[] {
    return this.#after.get(node) ?? [];
  }

  /** `node` with what can follow it. */
  from(node: SourceExpression): Rest[] {
    return this.after(node).map((rest) => this.prepend([node], rest));
  }

  afterRule(id: RuleId): readonly Rest[] {
    return this.#afterRules.get(id) ?? [];
  }

  /** Whether the printer may be unable to put white space beside the token. */
  isTight(token: SourceExpression): boolean {
    return token.kind !== "lexeme" || token.skip === undefined || this.#insideTokens.has(token);
  }

  isInsideToken(node: SourceExpression): boolean {
    return this.#insideTokens.has(node);
  }

  /** Equal lists are the same object. */
  prepend(nodes: readonly SourceExpression[], rest: Rest): Rest {
    return nodes.reduceRight((tail: Rest, head) => {
      const known = this.#rests.get(head) ?? new Map<Rest, Rest>();
      this.#rests.set(head, known);
      if (!known.has(tail)) known.set(tail, { head, tail });
      return known.get(tail);
    }, rest);
  }

  /** The sequences that `node` can be written as. Undefined for a token, a call and a test. */
  waysOf(node: SourceExpression): Ways | undefined {
    if (isToken(node) || node.kind === "call" || node.kind === "lookahead") return undefined;
    const ways = this.#ways.get(node) ?? this.#unfold(node);
    this.#ways.set(node, ways);
    return ways;
  }

  firstTokens(root: SourceExpression): readonly SourceExpression[] {
    const inside = (node: SourceExpression): readonly SourceExpression[] => {
      if (isToken(node) || node.kind === "lookahead") return [];
      return node.kind === "call" ? [this.#facts.rule(node.rule).body] : headChildren(node, this.#facts.nullable);
    };
    const tokens = this.#firstTokens.get(root) ?? [...reachable([root], inside)].filter(isToken);
    this.#firstTokens.set(root, tokens);
    return tokens;
  }

  /** The tokens that can come first in any of `rests`. */
  nextTokens(rests: readonly Rest[]): SourceExpression[] {
    const states = reachable(rests, (rest) => {
      if (!rest) return [];
      return "after" in rest ? this.afterRule(rest.after) : this.#facts.nullable(rest.head) ? [rest.tail] : [];
    });
    return [...new Set([...states].flatMap((rest) => (rest && "head" in rest ? this.firstTokens(rest.head) : [])))];
  }

  /** What an operator table reads after an operand, and before one. */
  roundsOfInfix({ operand, operators, span }: SourceNode<"infix">): {
    following: SourceExpression;
    prefix: SourceExpression;
    unit: SourceExpression;
  } {
    const anyOf = (...fixities: string[]): SourceExpression =>
      choiceOf(
        operators.filter(({ fixity }) => fixities.includes(fixity)).map(({ body }) => body),
        span,
      );
    const prefix = anyOf("prefix");
    const unit = sequenceOf([this.#star(prefix), operand], span);
    const binary = sequenceOf([anyOf("left", "right", "none", "chain"), unit], span);
    return { following: choiceOf([binary, anyOf("postfix")], span), prefix, unit };
  }

  /** What the parser may take for `@anyOrder`, of which the printer writes only one order. */
  anyElement({ elements, span }: SourceNode<"anyOrder">): SourceExpression {
    return choiceOf(
      elements.map((each) => slotOf(each).body),
      span,
    );
  }

  #star(body: SourceExpression): SourceExpression {
    return { kind: "repeat", span: body.span, body, min: 0, max: Infinity };
  }

  #unfold(node: SourceExpression): Ways {
    if (isWrapper(node)) return [[node.body]];
    if (hasAlternatives(node)) return node.alternatives.map((each) => [each]);
    if (isTerminal(node)) return [];
    switch (node.kind) {
      case "sequence":
      case "anyOrder":
        return [node.elements];
      case "optional":
        return [[node.body], []];
      case "repeat": {
        // A copy, so that what follows the loop itself does not include its next round.
        const more = { ...node, min: 0 };
        this.#ways.set(more, [[node.body, more], []]);
        return [node.max === 1 ? [node.body] : [node.body, more], ...(node.min === 0 ? [[]] : [])];
      }
      case "list": {
        const whole = [node.body, this.#star(sequenceOf([node.separator, node.body], node.span))];
        return node.trailing ? [whole, [...whole, node.separator]] : [whole];
      }
      case "indented":
        return [[node.body, this.#star(node.body)]];
      case "infix": {
        const { unit, following } = this.roundsOfInfix(node);
        return [[unit, this.#star(following)]];
      }
      case "recover":
        return [[node.body]];
      case "error":
        return [];
      case "anchor":
      case "aligned":
      case "condition":
      case "lookahead":
      case "call":
      case "skipTo":
        return [[]];
    }
  }
}
