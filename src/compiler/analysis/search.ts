import { ASCII, classOfBits, isWithin, NO_CHARS, NON_ASCII } from "../model/char-bits.js";
import { escapeRegex } from "../model/char-class.js";
import type { PlannedExpression, Skip } from "../model/expression.js";
import { isTransparent } from "../model/kinds.js";
import { regexAsExpression } from "../model/regex-expression.js";
import { alternativesOf, descendants, sequenceOf } from "../model/walk.js";
import type { PlannedFacts } from "./facts.js";
import { EFFECTS, isEffectful, READS_CONTEXT } from "./traits.js";

/** More alternatives than this make a regex slower than a class of their first characters. */
const MOST_PREFIXES = 8;

/** The most rules to look through for how a match begins. */
const MOST_CALLS = 8;

/** The body of `node`, if `node` only skips, builds values or records failures around it. */
function unwrapped(node: PlannedExpression): PlannedExpression | undefined {
  return isTransparent(node) || node.kind === "lexeme" ? node.body : undefined;
}

/** Literals, one of which begins every match that consumes input. */
function prefixesOf(node: PlannedExpression, facts: PlannedFacts, calls = 0): string[] | undefined {
  const inner = (child: PlannedExpression | undefined): string[] | undefined =>
    child && prefixesOf(child, facts, calls);
  if (node.kind === "literal") return node.caseless || node.text === "" ? undefined : [node.text];
  if (node.kind === "call")
    return calls < MOST_CALLS ? prefixesOf(facts.rule(node.rule).body, facts, calls + 1) : undefined;
  if (node.kind === "sequence")
    return node.elements[0] && !facts.nullable(node.elements[0]) ? inner(node.elements[0]) : undefined;
  if (node.kind === "share" || node.kind === "grow") return facts.nullable(node.first) ? undefined : inner(node.first);
  if (node.kind === "repeat" || node.kind === "optional") return inner(node.body);
  if (node.kind !== "choice") return inner(unwrapped(node));
  const all: string[] = [];
  for (const alternative of node.alternatives) {
    const prefixes = inner(alternative);
    if (!prefixes || all.push(...prefixes) > MOST_PREFIXES) return undefined;
  }
  return all;
}

/** The alternatives of a skip that are more than one character of a class. */
export function commentsOf(skip: PlannedExpression): PlannedExpression[] {
  return (skip.kind === "repeat" ? alternativesOf(skip.body) : [skip]).filter((each) => each.kind !== "chars");
}

/** Whether a comment may begin in the text of `elements`. A search steps over a comment, and so must stop there. */
function mayHoldComment(elements: readonly PlannedExpression[], facts: PlannedFacts): boolean {
  const skips = [...facts.grammar.rules.values()].filter(({ origin }) => origin === "skip");
  const openers = skips
    .flatMap(({ body }) => commentsOf(body))
    .reduce((all, each) => all | facts.first(each).chars, NO_CHARS);
  const singles = elements
    .flatMap((each) => descendants(each))
    .flatMap((each): PlannedExpression[] =>
      each.kind === "literal" ? [...each.text].map((text) => ({ ...each, text })) : each.kind === "chars" ? [each] : [],
    );
  return singles.some((each) => (facts.first(each).chars & openers) !== NO_CHARS);
}

/** A regex for the positions where a match of `node` can begin, or a comment that `skip` would step over. */
export function jumpPattern(node: PlannedExpression, skip: Skip, facts: PlannedFacts): string | undefined {
  const comments = skip === undefined ? [] : commentsOf(facts.rule(skip).body);
  const parts = [node, ...comments].map((each) => {
    const { chars } = facts.first(each);
    return (
      prefixesOf(each, facts)?.map(escapeRegex) ??
      (isWithin(ASCII | NON_ASCII, chars) ? undefined : [classOfBits(chars)])
    );
  });
  if (!parts.every((each) => each !== undefined)) return undefined;
  const pattern = [...new Set(parts.flat())].join("|");
  // V8 finds a bare word by its first letter, which may be common; in a group, it advances by the word's length.
  return /^\w[^|[]{2,}$/.test(pattern) ? `(?:${pattern})` : pattern;
}

/** The elements that every match of `node` begins with, looking through calls, wrappers and simple regexes. */
export function leadingElements(node: PlannedExpression, facts: PlannedFacts, calls = 0): PlannedExpression[] {
  if (node.kind === "call" && calls < MOST_CALLS && !facts.leftCycle(node.rule))
    return leadingElements(facts.rule(node.rule).body, facts, calls + 1);
  if (node.kind === "sequence")
    return node.elements.flatMap((element, index) => (index < 8 ? leadingElements(element, facts, calls) : [element]));
  if (node.kind === "lexeme")
    return [{ ...node, body: sequenceOf([], node.span) }, ...leadingElements(node.body, facts, calls)];
  const inner = node.kind === "regex" ? regexAsExpression(node) : unwrapped(node);
  return inner ? leadingElements(inner, facts, calls) : [node];
}

/** What must match for `node` to consume anything: the first round if it is a repetition, and else all of it. */
export function firstRoundOf(node: PlannedExpression, facts: PlannedFacts): PlannedExpression {
  let inner = node;
  for (let calls = 0; calls < MOST_CALLS;) {
    if (inner.kind === "repeat" && inner.min <= 1 && !inner.count && !facts.nullable(inner.body)) return inner.body;
    if (inner.kind === "call" && !facts.leftCycle(inner.rule)) {
      inner = facts.rule(inner.rule).body;
      calls++;
    } else if (isTransparent(inner) && !(inner.kind === "scope" && isEffectful(inner.result))) inner = inner.body;
    else break;
  }
  return node;
}

/**
 * A rule's prefix of `lead` characters and then a run. If the rule fails, it also fails at the next positions in the
 * run.
 */
export interface FailedRun {
  readonly prefix: PlannedExpression;
  /** The most UTF-16 units before the run. */
  readonly lead: number;
  /** What follows the run. */
  readonly rest: PlannedExpression;
}

/**
 * If `node` begins with a few characters and then a run, any attempt whose run begins inside this one's ends at the
 * same position and fails for the same reason. Passing over those keeps a search linear.
 */
export function failedRunOf(node: PlannedExpression, facts: PlannedFacts): FailedRun | undefined {
  const looksBack = (each: PlannedExpression): boolean =>
    ["condition", "same", "indented", "aligned"].includes(each.kind) || (each.kind === "repeat" && !!each.count);
  const isPlain = [...facts.grammar.rules.values()].every(({ body }) => !descendants(body).some(looksBack));
  if (!isPlain || facts.traits(node) & (EFFECTS | READS_CONTEXT)) return undefined;
  const elements: PlannedExpression[] = [];
  let lead = 0;
  const all = leadingElements(firstRoundOf(node, facts), facts);
  for (const [index, element] of all.entries()) {
    const rest = sequenceOf(all.slice(index + 1), node.span);
    if (element.kind === "lexeme" && lead === 0) continue;
    elements.push(element);
    if (element.kind === "lexeme") continue;
    if (isRun(element))
      return mayHoldComment(elements, facts) ? undefined : { prefix: sequenceOf(elements, node.span), lead, rest };
    if (element.kind === "literal") lead += element.text.length;
    else if (element.kind === "chars" && element.min === element.max) lead += element.max * 2;
    else return undefined;
  }
  return undefined;
}

/** A loop that moves by characters, so that it ends at the same position wherever inside the run it starts. */
function isRun(node: PlannedExpression): boolean {
  if (node.kind === "chars") return node.max === Infinity;
  if (node.kind !== "repeat" || node.max !== Infinity) return false;
  const steps = (each: PlannedExpression): number => {
    if (each.kind === "lookahead") return 0;
    if (each.kind === "chars") return each.min === 1 && (each.max === 1 || each.max === Infinity) ? 1 : Infinity;
    const inner = unwrapped(each);
    return each.kind === "sequence"
      ? each.elements.reduce((sum, element) => sum + steps(element), 0)
      : inner
        ? steps(inner)
        : Infinity;
  };
  const hasLookahead = descendants(node).some(({ kind }) => kind === "lookahead");
  return (
    steps(node.body) === 1 && !(hasLookahead && descendants(node).some((each) => each.kind === "chars" && each.max > 1))
  );
}
