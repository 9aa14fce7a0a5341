// Finds `?`, `+`, `{n}`, `@list` and `@infix` in the sequences and choices that pyparsing expands them to.

import {
  bodyOf,
  eitherOf,
  inSequence,
  isNothing,
  isSame,
  isToken,
  withoutSkipping,
  node,
  NOTHING,
  repeatOf,
  rewritten,
} from "./expression.js";
import type { Expression, Rule } from "./expression.js";
import { Facts, solve } from "./facts.js";
import { firstSkips } from "./flushes.js";
import { exposingNames } from "./names.js";
import { covers, NO_SKIP, type Skip } from "./skips.js";

function elementsOf(expression: Expression): readonly Expression[] {
  return expression.op === "sequence" ? expression.parts : [expression];
}

function commits(expression: Expression): boolean {
  return elementsOf(expression).some(({ op }) => op === "commit");
}

function endsWith(parts: readonly Expression[], tail: readonly Expression[]): boolean {
  return tail.length > 0 && tail.every((each, index) => isSame(each, parts[parts.length - tail.length + index]));
}

/** The same match, for a place where its items are of no use. */
function bare(expression: Expression): Expression {
  if (["name", "group", "drop", "dict"].includes(expression.op)) return bare(bodyOf(expression));
  const isTransparent = ["sequence", "choice", "longest", "repeat", "list"].includes(expression.op);
  return isTransparent ? { ...expression, parts: expression.parts.map(bare) } : expression;
}

export class Idioms {
  readonly #facts = new Facts();
  readonly #firstSkips = firstSkips(true);
  readonly #hasNames = exposingNames();
  readonly #mayCommit = solve(false, ({ op, parts }, fact) => op === "commit" || parts.some(fact));
  #rule: Rule | undefined;

  rewrite(rule: Rule): void {
    this.#rule = rule;
    // A rule that skips may have been put in place inside a token.
    const body = rule.isInToken
      ? withoutSkipping(rule.body)
      : rewritten(rule.body, (each) => (isToken(each) ? { ...each, parts: each.parts.map(withoutSkipping) } : each));
    rule.body = rewritten(body, (each) => this.#simplified(each));
  }

  #simplified(expression: Expression): Expression {
    const body = bodyOf(expression);
    // Descant refuses a token that its own skip hides.
    if ("skip" in expression && expression.skip && this.#facts.beginsOnlyWith(expression, expression.skip.white))
      return inSequence(node({ op: "flush", skip: expression.skip, isOptional: false }), {
        ...expression,
        skip: NO_SKIP,
      });
    const { op, parts } = expression;
    if (op === "sequence") return this.#sequence(parts);
    if (op === "choice") return this.#choice(parts);
    if (op === "infix") return this.#table(body, parts.slice(1));
    if (op === "longest" && parts.length === 1) return body;
    if (op === "repeat" && expression.min === 0 && expression.max === 1) return this.#optional(body) ?? expression;
    if (op === "drop" && isNothing(body)) return NOTHING;
    if (op === "text") {
      const [first, ...rest] = elementsOf(body);
      if (first?.op === "flush" && this.#beginsWith(inSequence(...rest), (skip) => skip === first.skip))
        return node({ op }, bare(inSequence(...rest)));
    }
    const needsNoItems = ["drop", "and", "not", "skipTo", "token", "text"].includes(op);
    return needsNoItems ? { ...expression, parts: [bare(body)] } : expression;
  }

  #beginsWith(expression: Expression, isWanted: (skip: Skip) => boolean): boolean {
    const { certain, passes } = this.#firstSkips(expression);
    return !passes && [...certain].every(isWanted);
  }

  #sequence(parts: readonly Expression[]): Expression {
    const result: Expression[] = [];
    parts.forEach((part, index) => {
      // A commit holds to the end of its own sequence.
      for (const each of commits(part) && index < parts.length - 1 ? [part] : elementsOf(part))
        this.#append(result, each);
    });
    return inSequence(...result);
  }

  /** Adds `part` to a sequence, as one with what stands before it if it can. */
  #append(parts: Expression[], part: Expression): void {
    const replace = (count: number, merged: Expression): void => void parts.splice(parts.length - count, count, merged);
    const last = parts.at(-1);
    const isCounted = part.op === "repeat" && part.times === undefined && !part.isIndented;
    const round = isCounted ? bodyOf(part) : part;
    const [min, max] = isCounted ? [part.min, part.max] : [1, 1];
    const rounds = elementsOf(round);
    const isProper = !commits(round) && !this.#facts.isNullable(round);

    if (isCounted && !commits(round) && (isProper || (min === 0 && max === Infinity)) && endsWith(parts, rounds)) {
      parts.length -= rounds.length;
      return this.#append(parts, repeatOf(round, min + 1, max + 1));
    }
    if (isProper && last?.op === "repeat" && last.min === last.max && isSame(bodyOf(last), round))
      return replace(1, repeatOf(round, last.min + min, last.max + max));
    if (isProper && !isCounted && endsWith(parts, [part, part])) return replace(2, repeatOf(part, 3, 3));

    const [separator, ...item] = rounds;
    const isSeparator = separator && this.#facts.count(separator)?.max === 0 && !this.#facts.isNullable(separator);
    if (isSeparator && isProper && min === 0 && !this.#hasNames(separator)) {
      if (max === Infinity && endsWith(parts, item))
        return replace(item.length, node({ op: "list", mayTrail: false }, inSequence(...item), bare(separator)));
      if (
        max === 1 &&
        item.length === 0 &&
        last?.op === "list" &&
        !last.mayTrail &&
        isSame(last.parts[1], bare(separator))
      )
        return replace(1, { ...last, mayTrail: true });
    }
    parts.push(part);
  }

  /** Undefined if `?` would not do: it throws away a round that consumes nothing, with its items. */
  #optional(body: Expression): Expression | undefined {
    const isNullable = this.#facts.isNullable(body);
    if (body.op === "repeat" && body.min === 1 && (body.max === Infinity || !isNullable)) return { ...body, min: 0 };
    return isNullable ? undefined : repeatOf(body, 0, 1);
  }

  #choice(nested: readonly Expression[]): Expression {
    const all = nested.flatMap((each) => (each.op === "choice" ? each.parts : [each]));
    const parts = all.slice(0, all.findIndex(this.#facts.neverFails) + 1 || undefined);
    const [last, others] = [parts.at(-1) ?? NOTHING, eitherOf(...parts.slice(0, -1))];
    if (parts.length === 1) return last;
    const optional = this.#optional(others);
    if (optional && isNothing(last)) return optional;
    if (optional && last.op === "flush" && this.#beginsWith(others, (skip) => covers(skip, last.skip)))
      return inSequence(last, optional);
    return this.#level(parts) ?? eitherOf(...parts);
  }

  /** `@group(x (operator x)+) | x`, where the group may have an action that was left out. */
  #level([first, ...rest]: readonly Expression[]): Expression | undefined {
    const called = first?.op === "call" && first.rule.name === undefined ? first.rule : undefined;
    const group = called?.body ?? first;
    const operand = eitherOf(...rest);
    const [left, loop, extra] = group?.op === "group" ? elementsOf(bodyOf(group)) : [];
    if (extra || loop?.op !== "repeat" || loop.min !== 1 || loop.max !== Infinity || !isSame(left, operand)) return;
    const round = elementsOf(bodyOf(loop));
    const operator = inSequence(...round.slice(0, -1));
    const { min, max } = this.#facts.count(operand) ?? {};
    if (!endsWith(round, [operand]) || min !== 1 || max !== 1 || [operand, operator].some(this.#facts.isNullable))
      return;
    if (this.#hasNames(operand) || this.#hasNames(operator) || this.#mayCommit(operator)) return;
    if (called && this.#rule) this.#rule.todos = [...this.#rule.todos, ...called.todos];
    return this.#table(operand, [operator]);
  }

  /** In one table the longest operator wins, and not that of the tightest level. */
  #table(operand: Expression, operators: readonly Expression[]): Expression {
    const isOne =
      operand.op === "infix" && !this.#facts.mayOverlap([eitherOf(...operand.parts.slice(1)), eitherOf(...operators)]);
    return node({ op: "infix" }, ...(isOne ? operand.parts : [operand]), ...operators);
  }
}
