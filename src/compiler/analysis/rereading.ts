import { ANYTHING, isWithin, NO_CHARS, type CharBits } from "../model/char-bits.js";
import type { Kind, PlannedExpression, RuleId } from "../model/expression.js";
import { hasAlternatives, isWrapper } from "../model/kinds.js";
import { children, mapChildren } from "../model/walk.js";
import type { PlannedFacts } from "./facts.js";
import { lacksPartOf, literalOf, isLong, reachedFrom, RunFinder } from "./long-runs.js";
import { addsNothing, ANY_TOKEN, either, firstTokens, NO_TOKEN, overlapOf, type NextTokens } from "./next-tokens.js";
import { failedRunOf, firstRoundOf } from "./search.js";
import { CHANGES_CONTEXT, READS_CONTEXT, RECOVERS } from "./traits.js";

/** A recogniser repeats the code of all that its expression reaches, so a larger expression gets none. */
const LARGEST_RECOGNISER = 600;

/** An expression that may read a long way, be given up, and be tried again inside what it read. */
export interface Rereader {
  /** What its recogniser matches. */
  readonly recognised: PlannedExpression;
  /** It is given up even if it matches. */
  readonly isLookahead: boolean;
}

const BLANKS: CharBits = (1n << 33n) - 1n;

/** A point of backtracking: once `node` is given up, the parser goes on with `instead`, at a character of `at`. */
interface Backtrack {
  readonly node: PlannedExpression;
  readonly at: CharBits;
  readonly instead: NextTokens;
  readonly isLookahead: boolean;
  /** The literals that the parser must match again before it can come back here. */
  readonly literal: string;
}

function isSmall(node: PlannedExpression, facts: PlannedFacts): boolean {
  return reachedFrom(node, facts, LARGEST_RECOGNISER) !== undefined;
}

const REPEATING: readonly Kind[] = ["repeat", "list", "skipTo", "infix", "anyOrder", "indented", "grow"];

/** The points of backtracking at which the parser can go on into the text that it has just read. */
function overlappingBacktracks(facts: PlannedFacts): Backtrack[] {
  const first = firstTokens(facts);
  const { rules, entries } = facts.grammar;
  // After these, `scan` itself makes the next attempt.
  const scanned = new Set(entries.map((id) => firstRoundOf(facts.rule(id).body, facts)));
  const follow = new Map<RuleId, NextTokens>(
    entries.map((id) => [id, { ...NO_TOKEN, endsMatch: isSmall(facts.rule(id).body, facts) }]),
  );
  for (const { id, origin } of rules.values()) if (origin === "skip") follow.set(id, ANY_TOKEN);
  // It passes over what cannot begin a match, and is taken to end no match in the middle of a word.
  const { short } = either(...entries.map((id) => first(facts.rule(id).body)));
  const nextAttempt = { ...ANY_TOKEN, short, words: ANYTHING & ~BLANKS };
  const stale = new Set(follow.keys());
  const byRule = new Map<RuleId, Backtrack[]>();
  let found: Backtrack[] = [];

  const then = (node: PlannedExpression, after: NextTokens): NextTokens =>
    facts.nullable(node) ? either(first(node), after) : first(node);

  function visit(node: PlannedExpression, after: NextTokens, literalBefore: string): void {
    const literal = REPEATING.includes(node.kind) ? "" : literalBefore;
    const tried = (child: PlannedExpression, next: NextTokens, isLookahead = false, own = first(child)): void => {
      const instead = next.endsMatch && !scanned.has(child) ? either(next, nextAttempt) : next;
      const at = overlapOf(own, instead);
      if (at !== NO_CHARS) found.push({ node: child, at, instead, isLookahead, literal });
    };
    const enter = (child: PlannedExpression, next: NextTokens): void => visit(child, next, literal);
    if (node.kind === "call") {
      const known = follow.get(node.rule);
      follow.set(node.rule, either(known ?? NO_TOKEN, after));
      if (!known || !addsNothing(known, either(known, after))) stale.add(node.rule);
    } else if (node.kind === "sequence") {
      let last = literal;
      const literals = [literal, ...node.elements.map((element) => (last += literalOf(element) ?? ""))];
      node.elements.reduceRight(
        (next, each, index) => (visit(each, next, literals[index] ?? ""), then(each, next)),
        after,
      );
    } else if (hasAlternatives(node)) {
      node.alternatives.reduceRight(
        (later, each) => (tried(each, later), enter(each, after), either(later, then(each, after))),
        node.kind === "longest" ? first(node) : NO_TOKEN,
      );
    } else if (node.kind === "optional" || node.kind === "repeat") {
      tried(node.body, after);
      enter(node.body, node.kind === "repeat" ? either(first(node.body), after) : after);
    } else if (node.kind === "list") {
      const at = either(
        first(node.separator),
        node.trailing || facts.nullable(node.separator) ? first(node) : NO_TOKEN,
      );
      for (const each of children(node)) tried(each, after, false, at);
      enter(node.body, either(then(node.separator, first(node.body)), after));
      enter(node.separator, either(first(node.body), node.trailing ? after : NO_TOKEN));
    } else if (node.kind === "lookahead" || node.kind === "skipTo") {
      for (const each of children(node)) {
        tried(each, node.kind === "skipTo" ? ANY_TOKEN : after, true);
        enter(each, node.kind === "skipTo" ? ANY_TOKEN : after);
      }
    } else if (node.kind === "infix") {
      const operators = either(...node.operators.map(({ body }) => first(body)));
      tried(node.operand, after, false, operators);
      enter(node.operand, either(operators, after));
      for (const { body, fixity } of node.operators)
        enter(body, fixity === "postfix" ? either(operators, after) : first(node));
    } else {
      const repeats = REPEATING.includes(node.kind);
      for (const each of children(node)) enter(each, repeats ? either(...children(node).map(first), after) : after);
    }
  }

  for (const id of stale) {
    stale.delete(id);
    byRule.set(id, (found = []));
    visit(facts.rule(id).body, follow.get(id) ?? NO_TOKEN, "");
  }
  return [...byRule.values()].flat();
}

/** Finds where a parser could take quadratic time, by reading the same text in vain again and again. */
export class Rereading {
  readonly #facts: PlannedFacts;
  readonly #runs: RunFinder;
  readonly #rereaders = new Map<PlannedExpression, Rereader>();
  readonly #traits: number;

  constructor(facts: PlannedFacts) {
    this.#facts = facts;
    this.#runs = new RunFinder(facts);
    this.#traits = [...facts.grammar.rules.values()].reduce((all, { body }) => all | facts.traits(body), 0);
    for (const { node, at, instead, isLookahead, literal } of overlappingBacktracks(facts)) {
      const recognised = isLookahead ? node : this.#withoutLastActions(node);
      if (facts.traits(node) & RECOVERS || !this.#canRecognise(recognised)) continue;
      const { chars, quotes, openers, loops } = this.#runs.runsIn(node, !isLookahead);
      // A word or a string that the parser then takes whole is not read a third time.
      const splitsRun =
        (chars & at & instead.short) !== NO_CHARS ||
        ((chars & at & ~quotes) !== NO_CHARS && !isWithin(chars, instead.words));
      const splitsString =
        (quotes & at & instead.short) !== NO_CHARS ||
        (openers !== NO_CHARS && (at & (instead.short | (instead.endsMatch ? openers : NO_CHARS))) !== NO_CHARS);
      if (!loops && !splitsString && (!splitsRun || lacksPartOf(literal, chars))) continue;
      let inner = node;
      while (inner.kind === "expect") inner = inner.body;
      // An inlined rule can stand in a lookahead and outside it.
      const isOnlyLookahead = isLookahead && this.#rereaders.get(inner)?.isLookahead !== false;
      this.#rereaders.set(inner, {
        recognised: isLookahead ? inner : this.#withoutLastActions(inner),
        isLookahead: isOnlyLookahead,
      });
    }
  }

  /** `quiet`: it records no failures. `@recover` needs those of each attempt, which a recogniser may pass over. */
  at(node: PlannedExpression, quiet: boolean): Rereader | undefined {
    return quiet || !(this.#traits & RECOVERS) ? this.#rereaders.get(node) : undefined;
  }

  /** What must match for `scan` to find `body` at a position, if its attempts could read the same text in vain. */
  inScan(body: PlannedExpression): PlannedExpression | undefined {
    const facts = this.#facts;
    const attempt = firstRoundOf(body, facts);
    const recognised = this.#withoutLastActions(attempt);
    if (!this.#canRecognise(recognised)) return undefined;
    // Such a search also tries each position inside skipped text.
    if (facts.leadingSkips(body).length > 1) return facts.alwaysMatches(attempt) ? undefined : recognised;
    return isLong(this.#runs.runsIn(failedRunOf(body, facts)?.rest ?? attempt, true)) ? recognised : undefined;
  }

  /** Whether `node` is small enough, and its match depends on nothing but its position. */
  #canRecognise(node: PlannedExpression): boolean {
    const facts = this.#facts;
    if (facts.traits(node) & READS_CONTEXT && this.#traits & CHANGES_CONTEXT) return false;
    const reached = reachedFrom(node, facts, LARGEST_RECOGNISER);
    return !!reached && !reached.some((each) => each.kind === "call" && facts.leftCycle(each.rule));
  }

  /** `node` without the actions on `$context` that only run once it is sure to match. */
  #withoutLastActions(node: PlannedExpression): PlannedExpression {
    const facts = this.#facts;
    const without = (each: PlannedExpression): PlannedExpression => this.#withoutLastActions(each);
    if (!(facts.traits(node) & CHANGES_CONTEXT)) return node;
    if (node.kind === "call") {
      const { body } = facts.rule(node.rule);
      return !facts.calls.recursive.has(node.rule) && isSmall(body, facts) ? without(body) : node;
    }
    if (node.kind === "scope") return { ...node, result: { kind: "constant", value: null }, body: without(node.body) };
    if (node.kind === "sequence")
      return { ...node, elements: [...node.elements.slice(0, -1), ...node.elements.slice(-1).map(without)] };
    return isWrapper(node) || node.kind === "choice" ? mapChildren(node, without) : node;
  }
}
