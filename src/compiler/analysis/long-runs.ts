import { ANYTHING, bitsOfSet, NO_CHARS, setOfCode, type CharBits } from "../model/char-bits.js";
import type { Expression, PlannedExpression, RuleId } from "../model/expression.js";
import { isTransparent, isWrapper } from "../model/kinds.js";
import { children } from "../model/walk.js";
import { alphabetOf } from "./alphabet.js";
import type { PlannedFacts } from "./facts.js";

/** The parts of an expression that can read any amount of text. */
export interface LongRuns {
  /** The characters of its runs of a class. */
  readonly chars: CharBits;
  /** The first characters of its quoted strings. */
  readonly quotes: CharBits;
  /** The first characters of its tokens between unlike marks, such as comments. */
  readonly openers: CharBits;
  /** Whether it has any other loop. */
  readonly loops: boolean;
}

const NONE: LongRuns = { chars: NO_CHARS, quotes: NO_CHARS, openers: NO_CHARS, loops: false };
const LOOPS: LongRuns = { ...NONE, loops: true };

export function isLong({ chars, quotes, openers, loops }: LongRuns): boolean {
  return loops || (chars | quotes | openers) !== NO_CHARS;
}

function joined(all: readonly LongRuns[]): LongRuns {
  return all.reduce(
    (a, b) => ({
      chars: a.chars | b.chars,
      quotes: a.quotes | b.quotes,
      openers: a.openers | b.openers,
      loops: a.loops || b.loops,
    }),
    NONE,
  );
}

function ownRuns(node: PlannedExpression): LongRuns {
  if (node.kind === "chars") return node.max === Infinity ? { ...NONE, chars: bitsOfSet(node.class.set) } : NONE;
  if (node.kind === "repeat") return node.max === Infinity && !node.count ? LOOPS : NONE;
  return ["list", "skipTo", "infix", "grow", "indented"].includes(node.kind) ? LOOPS : NONE;
}

function* eachReachedFrom(node: PlannedExpression, facts: PlannedFacts): Generator<PlannedExpression> {
  const nodes = new Set([node]);
  for (const each of nodes) {
    yield each;
    for (const child of each.kind === "call" ? [facts.rule(each.rule).body] : children(each)) nodes.add(child);
  }
}

/** `node` and all that it reaches through calls; undefined if that is more than `most` expressions. */
export function reachedFrom(
  node: PlannedExpression,
  facts: PlannedFacts,
  most = Infinity,
): PlannedExpression[] | undefined {
  const nodes: PlannedExpression[] = [];
  for (const each of eachReachedFrom(node, facts)) if (nodes.push(each) > most) return undefined;
  return nodes;
}

/** Whether `test` holds for any of `reachedFrom(node)`. It stops at the first, as that may be all of a large grammar. */
export function reachesAny(
  node: PlannedExpression,
  facts: PlannedFacts,
  test: (each: PlannedExpression) => boolean,
): boolean {
  for (const each of eachReachedFrom(node, facts)) if (test(each)) return true;
  return false;
}

/** Skipped text counts as one. */
export function hasLongRun(node: PlannedExpression, facts: PlannedFacts): boolean {
  return reachesAny(
    node,
    facts,
    (each) => isLong(ownRuns(each)) || (each.kind === "lexeme" && each.skip !== undefined),
  );
}

/** Finds the long runs that a second attempt at an expression, begun inside the first, could read again. */
export class RunFinder {
  readonly #facts: PlannedFacts;
  readonly #skips: ReadonlySet<Expression>;
  readonly #ofRule = new Map<`${boolean} ${RuleId}`, LongRuns>();

  constructor(facts: PlannedFacts) {
    this.#facts = facts;
    this.#skips = new Set(
      [...facts.grammar.rules.values()].flatMap(({ origin, body }) => (origin === "skip" ? [body] : [])),
    );
  }

  /** With `failing`, only those after which `node` can still fail. */
  runsIn(node: PlannedExpression, failing: boolean): LongRuns {
    const facts = this.#facts;
    if (failing && facts.alwaysMatches(node)) return NONE;
    if (node.kind === "call") return this.#runsInRule(node.rule, failing);
    if (node.kind === "sequence") {
      const runs = this.#runsInSequence(node.elements, failing);
      const marks = isLong(runs) && marksAround(node, facts);
      return marks ? { ...NONE, [marks.open === marks.close ? "quotes" : "openers"]: facts.first(node).chars } : runs;
    }
    const inside = (onlyFailing: boolean): LongRuns[] => children(node).map((each) => this.runsIn(each, onlyFailing));
    // These fail only if their first round does, or all their alternatives.
    const failsEarly =
      isWrapper(node) ||
      ["chars", "choice", "longest", "list", "grow", "infix"].includes(node.kind) ||
      (node.kind === "repeat" && node.min <= 1 && !node.count);
    return joined(failing && failsEarly ? inside(true) : [ownRuns(node), ...inside(false)]);
  }

  #runsInRule(id: RuleId, failing: boolean): LongRuns {
    const facts = this.#facts;
    const { body } = facts.rule(id);
    const runs =
      this.#ofRule.get(`${failing} ${id}`) ??
      (facts.calls.recursive.has(id)
        ? joined(reachedFrom(body, facts)?.map(ownRuns) ?? [])
        : this.runsIn(body, failing));
    this.#ofRule.set(`${failing} ${id}`, runs);
    return runs;
  }

  #runsInSequence(elements: readonly PlannedExpression[], failing: boolean): LongRuns {
    const facts = this.#facts;
    const lastThatMayFail = elements.findLastIndex((element) => !facts.alwaysMatches(element));
    // An attempt that begins inside a string or a comment ends with it.
    const isEnclosed = (each: Expression): boolean => this.#skips.has(each) || isQuoted(each, facts);
    let literals = "";
    return joined(
      elements.map((element, index) => {
        const runs = this.runsIn(element, failing && index >= lastThatMayFail);
        // The second attempt would have to find the same literals inside the run.
        const isOutOfReach =
          isLong(runs) && literals !== "" && lacksPartOf(literals, alphabetOf(element, facts, isEnclosed));
        literals += literalOf(element) ?? "";
        return isOutOfReach ? NONE : runs;
      }),
    );
  }
}

/** Whether `node` is one token between two equal quotes. */
export function isQuoted(node: Expression, facts: PlannedFacts): boolean {
  const marks = marksAround(node, facts);
  return !!marks && marks.open === marks.close;
}

/** The literals at the two ends of `node`, if it is one token with something between them. */
function marksAround(node: Expression, facts: PlannedFacts): { open: string; close: string } | undefined {
  const inner = unwrapped(node);
  if (inner.kind !== "sequence") return undefined;
  const flat = (each: Expression): Expression[] => {
    const own = isTransparent(each) ? flat(each.body) : [each];
    return own.flatMap((part) => (part.kind === "sequence" ? part.elements.flatMap(flat) : [part]));
  };
  const [open, ...rest] = flat(inner);
  const close = rest.at(-1);
  if (!open || !close || rest.length < 2 || facts.leadingSkips(close).some((skip) => skip !== undefined))
    return undefined;
  const [opening, closing] = [literalOf(open), literalOf(close)];
  return opening && closing ? { open: opening, close: closing } : undefined;
}

function unwrapped(node: Expression): Expression {
  return isWrapper(node) ? unwrapped(node.body) : node;
}

/** The one text that `node` matches, if it is a literal. */
export function literalOf(node: Expression): string | undefined {
  const inner = unwrapped(node);
  return inner.kind === "literal" && !inner.caseless ? inner.text : undefined;
}

/** Whether `literal` cannot be spelled with `alphabet`. */
export function lacksPartOf(literal: string, alphabet: CharBits = ANYTHING): boolean {
  return [...literal].some((each) => (bitsOfSet(setOfCode(each.codePointAt(0) ?? 0)) & alphabet) === NO_CHARS);
}
