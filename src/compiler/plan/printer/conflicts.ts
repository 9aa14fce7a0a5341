import { slotOf } from "../../analysis/any-order.js";
import type { SourceFacts } from "../../analysis/facts.js";
import { NO_CHARS, type CharBits } from "../../model/char-bits.js";
import type { RuleId, SourceExpression, SourceNode } from "../../model/expression.js";
import { hasAlternatives, isTransparent } from "../../model/kinds.js";
import { alternativesOf, choiceOf, sequenceOf } from "../../model/walk.js";
import { mayCapture } from "./capture.js";
import { confusion, continuingChars, literalOf } from "./confusion.js";
import { Continuations, isToken, type Rest } from "./continuations.js";

/** How the parser could misread what is written at some place. */
export interface Conflict {
  /** The next token must not begin with a match of this. */
  readonly forbidden?: SourceExpression | undefined;
  /** The printer can test for all of it, and has other spellings to try. */
  readonly isSettled: boolean;
}

/** The matches of an expression that are one token long. It `isComplete` unless some could not be told apart. */
interface OneToken {
  readonly node: SourceExpression | undefined;
  readonly isComplete: boolean;
}

/** The tokens that can come second in the written text, and what has been found for each rule given those. */
interface OneTokenView {
  readonly following: () => readonly SourceExpression[];
  readonly rules: Map<RuleId, OneToken>;
}

const NO_MATCHES: OneToken = { node: undefined, isComplete: true };
const UNTOLD: OneToken = { node: undefined, isComplete: false };

/** Finds where the parser would read a printed text otherwise than it was meant. Each method gives nothing if it cannot. */
export class Conflicts {
  readonly machine: Continuations;
  /** The tokens that may come directly after a test, and those of them that it may refuse. */
  readonly tested: Set<SourceExpression> = new Set();
  readonly refusable: Set<SourceExpression> = new Set();
  readonly #facts: SourceFacts;
  readonly #isReadable: (node: SourceExpression) => boolean;

  /** `isReadable` tells whether an expression can be matched apart from the rule around it. */
  constructor(facts: SourceFacts, isReadable: (node: SourceExpression) => boolean) {
    this.#facts = facts;
    this.#isReadable = isReadable;
    this.machine = new Continuations(facts);
  }

  /** One of `rivals` could take the text of `alternative`. */
  ofAlternative(alternative: SourceExpression, rivals: readonly SourceExpression[]): Conflict | undefined {
    const rests = this.machine.from(alternative);
    return this.#between(rivals, rests, [], !this.#facts.nullable(alternative));
  }

  /** A loop or an optional part could take what follows it for one more round. */
  ofLoop(loop: SourceNode<"optional" | "repeat" | "list">): Conflict | undefined {
    if (loop.kind === "repeat" && (loop.min === loop.max || loop.count !== undefined)) return undefined;
    const round =
      loop.kind !== "list"
        ? loop.body
        : loop.trailing
          ? loop.separator
          : sequenceOf([loop.separator, loop.body], loop.span);
    return this.#between([round], this.machine.after(loop), [0], false);
  }

  /** What follows a negative lookahead could be what it forbids. */
  ofLookahead(node: SourceNode<"lookahead">): Conflict | undefined {
    const rests = this.machine.after(node);
    const isLeading = (rest: Rest): boolean =>
      !!rest && "head" in rest && (!this.#facts.nullable(rest.head) || isLeading(rest.tail));
    return this.#between([node.body], rests, [], rests.every(isLeading));
  }

  /** What the token after a positive lookahead must begin with a match of. */
  requiredBy(node: SourceNode<"lookahead">): SourceExpression | undefined {
    const tokens = this.machine.firstTokens(node.body);
    if (this.#facts.nullable(node.body) || tokens.length > 100 || !tokens.every(this.#isReadable)) return undefined;
    for (const token of this.machine.nextTokens(this.machine.after(node))) {
      this.tested.add(token);
      this.refusable.add(token);
    }
    const exact = this.#isOneToken(node.body, []) && this.#isReadable(node.body);
    return exact ? node.body : choiceOf(tokens, node.span);
  }

  /** Whether a token could take in the start of the next, whatever white space is put between them. */
  mayRunOn(token: SourceExpression): boolean {
    const facts = this.#facts;
    const chars = continuingChars(token, facts);
    if (chars === NO_CHARS) return false;
    const blanks: CharBits = ((1n << 32n) | (1n << 10n)) & ~chars;
    const isInside = this.machine.isInsideToken(token);
    return this.machine.nextTokens(this.machine.after(token)).some((next) => {
      // Two runs of one class in a `@combine` are as good as one.
      if ((facts.first(next).chars & chars) === NO_CHARS || (isInside && next === token)) return false;
      // Where it is empty, it skips the white space itself.
      if (facts.nullable(token)) return true;
      const skip = next.kind === "lexeme" && !isInside ? next.skip : undefined;
      return skip === undefined || (facts.first(facts.rule(skip).body).chars & blanks) === NO_CHARS;
    });
  }

  mayBeFollowed(node: SourceExpression): boolean {
    return this.machine.nextTokens(this.machine.after(node)).length > 0;
  }

  /** Whether the parser could take one operator for another, or read on after the table. */
  ofInfix(node: SourceNode<"infix">): boolean {
    const { machine } = this;
    const { following, prefix } = machine.roundsOfInfix(node);
    const isTaken = ({ body, fixity }: (typeof node.operators)[number]): boolean =>
      node.operators.some((other) => {
        if (other.body === body || (other.fixity === "prefix") !== (fixity === "prefix")) return false;
        // The longest wins, so plain signs can only be confused with their equals.
        const [own, others] = [this.#plainSigns(body), this.#plainSigns(other.body)];
        if (own && others) return own.some((text) => others.includes(text));
        return this.#captures(other.body, machine.from(body), []);
      });
    return (
      this.#captures(following, machine.after(node), [0]) ||
      this.#captures(prefix, machine.from(node.operand), [0]) ||
      node.operators.some(isTaken)
    );
  }

  /** Whether the parser could take an element, or what follows them all, for another. */
  ofAnyOrder(node: SourceNode<"anyOrder">): boolean {
    const { machine } = this;
    const isTaken = (element: SourceExpression, index: number): boolean => {
      const earlier = machine.anyElement({ ...node, elements: node.elements.slice(0, index) });
      return this.#captures(earlier, machine.from(slotOf(element).body), [0]);
    };
    return this.#captures(machine.anyElement(node), machine.after(node), [0]) || node.elements.some(isTaken);
  }

  /** Whether a left-recursive rule could grow otherwise than it was written. */
  ofLeftRecursion(id: RuleId): boolean {
    const loop = this.machine.leftLoop(id)?.loop;
    if (!loop) return true;
    const rests = alternativesOf(loop.body);
    const isTaken = (each: SourceExpression, index: number): boolean =>
      this.#captures(choiceOf(rests.slice(0, index), loop.span), this.machine.from(each), []);
    return this.#captures(loop.body, this.machine.after(loop), [0]) || rests.some(isTaken);
  }

  #plainSigns(node: SourceExpression): string[] | undefined {
    if (isToken(node)) return literalOf(node) && [literalOf(node)?.text.toLowerCase() ?? ""];
    if (isTransparent(node)) return this.#plainSigns(node.body);
    if (node.kind === "call")
      return this.#facts.calls.recursive.has(node.rule)
        ? undefined
        : this.#plainSigns(this.#facts.rule(node.rule).body);
    const all = hasAlternatives(node) ? node.alternatives.map((each) => this.#plainSigns(each)) : [undefined];
    return all.every((each) => each !== undefined) ? all.flat() : undefined;
  }

  #captures(reader: SourceExpression, written: readonly Rest[], harmless: readonly (0 | 1)[]): boolean {
    return mayCapture(reader, written, harmless, this.machine, this.#facts);
  }

  #confusable(reader: SourceExpression, written: readonly SourceExpression[]): SourceExpression[] {
    const tokens = this.machine.firstTokens(reader);
    return written.filter((each) =>
      tokens.some((token) => confusion(token, each, this.machine.isTight(each), this.#facts) !== "never"),
    );
  }

  /** With `isLeading`, a refused token makes the printer try the alternatives that it is in. */
  #between(
    readers: readonly SourceExpression[],
    written: readonly Rest[],
    harmless: readonly 0[],
    isLeading: boolean,
  ): Conflict | undefined {
    if (readers.length === 0 || written.length === 0) return undefined;
    const next = this.machine.nextTokens(written);
    const near = readers.filter((each) => this.#facts.nullable(each) || this.#confusable(each, next).length > 0);
    const [first] = near;
    if (!first || !this.#captures(choiceOf(near, first.span), written, harmless)) return undefined;

    let following: SourceExpression[] | undefined;
    const rests = (): Rest[] =>
      this.#confusable(choiceOf(near, first.span), next).flatMap((token) => this.machine.after(token));
    const view = { rules: new Map(), following: () => (following ??= this.machine.nextTokens(rests())) };
    const short = near.map((each) => this.#oneToken(each, view));
    const parts = short.flatMap(({ node }) => node ?? []).filter((each) => this.#confusable(each, next).length > 0);
    const forbidden = parts.length > 0 ? choiceOf(parts, first.span) : undefined;
    if (!forbidden) return { isSettled: false };
    const refusable = this.#confusable(forbidden, next);
    for (const token of next) this.tested.add(token);
    for (const token of refusable) this.refusable.add(token);
    const isSettled =
      isLeading &&
      short.every(({ isComplete }) => isComplete) &&
      !refusable.some((each) => literalOf(each) || this.machine.isTight(each)) &&
      !this.#captures(choiceOf(near, first.span), written, [...harmless, 1]);
    return { forbidden, isSettled };
  }

  /** Whether every match of `node` is one token, whatever follows. */
  #isOneToken(node: SourceExpression, calls: readonly RuleId[]): boolean {
    if (isToken(node)) return !this.#facts.nullable(node);
    if (isTransparent(node)) return this.#isOneToken(node.body, calls);
    if (hasAlternatives(node)) return node.alternatives.every((each) => this.#isOneToken(each, calls));
    if (node.kind === "call")
      return !calls.includes(node.rule) && this.#isOneToken(this.#facts.rule(node.rule).body, [...calls, node.rule]);
    const last = node.kind === "sequence" ? node.elements.at(-1) : undefined;
    const isTest = (each: SourceExpression): boolean => each.kind === "lookahead" && this.#isOneToken(each.body, calls);
    return (
      node.kind === "sequence" && !!last && this.#isOneToken(last, calls) && node.elements.slice(0, -1).every(isTest)
    );
  }

  /** An expression that matches the text of one token only if `node` is sure to match there. */
  #oneToken(node: SourceExpression, view: OneTokenView): OneToken {
    if (this.#isOneToken(node, [])) return this.#isReadable(node) ? { node, isComplete: true } : UNTOLD;
    if (isTransparent(node)) return this.#oneToken(node.body, view);
    if (hasAlternatives(node)) {
      const all = node.alternatives.map((each) => this.#oneToken(each, view));
      const nodes = all.flatMap((each) => each.node ?? []);
      return {
        node: nodes.length > 0 ? choiceOf(nodes, node.span) : undefined,
        isComplete: all.every((each) => each.isComplete),
      };
    }
    if (node.kind === "call") {
      if (!view.rules.has(node.rule)) {
        view.rules.set(node.rule, UNTOLD);
        view.rules.set(node.rule, this.#oneToken(this.machine.bodyOf(node.rule), view));
      }
      return view.rules.get(node.rule) ?? UNTOLD;
    }
    if (node.kind === "list" || (node.kind === "repeat" && node.min === 1)) return this.#oneToken(node.body, view);
    if (node.kind === "infix") return this.#oneToken(node.operand, view);
    return node.kind === "sequence" ? this.#oneTokenOfSequence(node, view) : UNTOLD;
  }

  #oneTokenOfSequence({ elements, span }: SourceNode<"sequence">, view: OneTokenView): OneToken {
    const facts = this.#facts;
    const required = elements.filter((each) => each.kind !== "commit" && !facts.nullable(each));
    if (required.length > 1) return NO_MATCHES;
    const index = elements.findIndex((each) => each.kind !== "lookahead");
    const [tests, first, rest] = [elements.slice(0, index), elements[index], elements.slice(index + 1)];
    const isPassed = (each: SourceExpression): boolean =>
      each.kind === "commit" ||
      facts.alwaysMatches(each) ||
      (each.kind === "lookahead" &&
        each.negative &&
        !facts.nullable(each.body) &&
        this.#confusable(each.body, view.following()).length === 0);
    const isKept = (each: SourceExpression): boolean =>
      each.kind === "lookahead" && this.#isOneToken(each.body, []) && this.#isReadable(each);
    if (!first || facts.nullable(first) || !rest.every(isPassed) || !tests.every(isKept)) return UNTOLD;
    const { node, isComplete } = this.#oneToken(first, view);
    return { node: node && sequenceOf([...tests, node], span), isComplete };
  }
}
