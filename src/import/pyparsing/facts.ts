// What can be said of an expression without running it.

import { firstSetOfRegex } from "../../compiler/analysis/regex-first-set.js";
import { ASCII, isWithin, NO_CHARS } from "../../compiler/model/char-bits.js";
import { cycles, reachable } from "../../compiler/model/graph.js";
import { bodyOf, callsIn, type Expression, type Rule, type Terminal } from "./expression.js";
import { bitsOfCharacters } from "./skips.js";

export type Fact<T> = (expression: Expression) => T;

/** The least fixed point of `of`, which need not deal with calls. Results are kept, so the rules must keep their meaning. */
export function solve<T>(
  least: T,
  of: (expression: Expression, fact: Fact<T>) => T,
  keyOf: (value: T) => unknown = (value) => value,
): Fact<T> {
  const known = new Map<Rule, T>();
  const settle = (first: Rule): void => {
    const rules = [...reachable([first], ({ body }) => callsIn(body).filter((each) => !known.has(each)))].reverse();
    for (const rule of rules) known.set(rule, least);
    for (let hasChanged = true; hasChanged;) {
      hasChanged = false;
      for (const rule of rules) {
        const value = fact(rule.body);
        hasChanged ||= keyOf(value) !== keyOf(known.get(rule) as T);
        known.set(rule, value);
      }
    }
  };
  const fact: Fact<T> = (expression) => {
    if (expression.op !== "call") return of(expression, fact);
    if (!known.has(expression.rule)) settle(expression.rule);
    return known.get(expression.rule) as T;
  };
  return fact;
}

/** The parts that must match for it to match. A choice needs only one of its parts, and is not asked. */
export function requiredParts(expression: Expression): readonly Expression[] {
  const { op, parts } = expression;
  if (op === "and" || op === "not" || op === "skipTo" || (op === "repeat" && expression.min === 0)) return [];
  if (op === "anyOrder") return parts.filter((_, index) => expression.counts[index] !== "*");
  return op === "list" || op === "infix" ? parts.slice(0, 1) : parts;
}

export function isChoice({ op }: Expression): boolean {
  return op === "choice" || op === "longest";
}

/** The rules that always come to call themselves. */
export function endlessRules(rules: readonly Rule[]): Set<Rule> {
  const canEnd = solve(false, (each, fact) => {
    if (each.op === "and" || each.op === "skipTo") return fact(bodyOf(each));
    return isChoice(each) ? each.parts.some(fact) : requiredParts(each).every(fact);
  });
  const calls = ({ body }: Rule): Rule[] => (canEnd(body) ? [] : callsIn(body));
  return new Set(cycles(rules, calls).flat());
}

/** How many items, as Descant counts them: 2 stands for more than one. */
export interface Count {
  readonly min: number;
  readonly max: number;
}

const NONE: Count = { min: 0, max: 0 };
const ONE: Count = { min: 1, max: 1 };

function countOf(expression: Expression, count: Fact<Count | undefined>): Count | undefined {
  const counts = (): (Count | undefined)[] => expression.parts.map(count);
  const many = (each: Count | undefined, min: number): Count | undefined => (each?.max ? { min, max: 2 } : each);
  switch (expression.op) {
    case "terminal":
      return expression.yields ? ONE : NONE;
    case "group":
    case "text":
    case "action":
    case "token":
    case "skipTo":
    case "combine":
    case "infix":
      return ONE;
    case "drop":
    case "and":
    case "not":
    case "tag":
      return NONE;
    case "ungroup":
      return { min: 0, max: 2 };
    case "name":
      return expression.takes === "all" ? many(count(bodyOf(expression)), 0) : count(bodyOf(expression));
    case "list":
      return many(count(bodyOf(expression)), 0);
    case "repeat": {
      const round = count(bodyOf(expression)) ?? NONE;
      return expression.min === 0 && expression.max === 1 ? { min: 0, max: round.max } : many(round, 0);
    }
    case "choice":
    case "longest": {
      const known = counts().filter((each) => each !== undefined);
      const [mins, maxes] = [known.map(({ min }) => min), known.map(({ max }) => max)];
      return known.length === 0 ? undefined : { min: Math.min(...mins), max: Math.max(...maxes) };
    }
    case "sequence":
    case "anyOrder":
    case "bind":
    case "call":
    case "commit":
    case "condition":
    case "dict":
    case "flush": {
      const isRepeated = (index: number): boolean =>
        expression.op === "anyOrder" && /[*+]/.test(expression.counts[index] ?? "");
      const add = (a: Count | undefined, b: Count | undefined): Count | undefined =>
        a && b && { min: Math.min(2, a.min + b.min), max: Math.min(2, a.max + b.max) };
      return counts()
        .map((each, index) => (isRepeated(index) ? many(each ?? NONE, 0) : each))
        .reduce(add, NONE);
    }
  }
}

const ANYTHING: Terminal = {
  op: "terminal",
  piece: { text: ".", level: "primary" },
  regex: { source: "[^]", flags: "" },
  yields: "string",
};

function mayOverlap(a: Terminal, b: Terminal): boolean {
  const [first, second] = [firstSetOfRegex(a.regex).chars, firstSetOfRegex(b.regex).chars];
  // The other may skip the white space that one begins with.
  if (((first | second) & bitsOfCharacters(" \t\r\n")) !== 0n) return true;
  if (!a.literal || !b.literal) return (first & second) !== 0n;
  const [shorter, longer] =
    a.literal.text.length <= b.literal.text.length ? [a.literal, b.literal] : [b.literal, a.literal];
  const endsSooner = shorter.isKeyword && /^[a-zA-Z]/.test(longer.text.slice(shorter.text.length));
  return longer.text.toLowerCase().startsWith(shorter.text.toLowerCase()) && !endsSooner;
}

export class Facts {
  /** It may match without consuming anything but skipped text. */
  readonly isNullable: Fact<boolean> = solve(false, (each, fact) => {
    if (each.op === "terminal") return firstSetOfRegex(each.regex).matchesEmpty;
    return isChoice(each) ? each.parts.some(fact) : requiredParts(each).every(fact);
  });

  readonly neverFails: Fact<boolean> = solve(false, (each, fact) => {
    if (["terminal", "and", "not", "skipTo", "condition", "anyOrder"].includes(each.op) || "times" in each)
      return false;
    return isChoice(each) ? each.parts.some(fact) : requiredParts(each).every(fact);
  });

  /** Undefined if it can never end. */
  readonly count: Fact<Count | undefined> = solve<Count | undefined>(
    undefined,
    countOf,
    (each) => each && each.min * 3 + each.max,
  );

  /** The terminals that may consume its first character. */
  readonly #beginnings: Fact<readonly Terminal[]> = solve<readonly Terminal[]>(
    [],
    (each, fact) => {
      if (each.op === "terminal") return [each];
      if (each.op === "skipTo") return [ANYTHING];
      if (each.op === "and" || each.op === "not") return [];
      const isOrdered = !isChoice(each) && each.op !== "anyOrder";
      const end = isOrdered ? each.parts.findIndex((part) => !this.isNullable(part)) : -1;
      return [...new Set(each.parts.slice(0, end < 0 ? undefined : end + 1).flatMap(fact))];
    },
    ({ length }) => length,
  );

  /** Whether it can begin only with one of `characters`. */
  beginsOnlyWith(expression: Expression, characters: string): boolean {
    const first = this.#beginnings(expression).reduce(
      (bits, { regex }) => bits | firstSetOfRegex(regex).chars,
      NO_CHARS,
    );
    return first !== NO_CHARS && isWithin(first, ASCII & bitsOfCharacters(characters)) && !this.isNullable(expression);
  }

  /** Whether two of them may match at the same position. */
  mayOverlap(expressions: readonly Expression[]): boolean {
    const beginnings = expressions.map(this.#beginnings);
    return beginnings.some((own, index) =>
      beginnings.slice(0, index).some((others) => own.some((a) => others.some((b) => mayOverlap(a, b)))),
    );
  }
}
