import { isUnary, operatorFamilies } from "../../analysis/operators.js";
import { isEffectful } from "../../analysis/traits.js";
import { ANYTHING } from "../../model/char-bits.js";
import type { PlannedExpression, Fixity, PlannedNode, Operator, Skip } from "../../model/expression.js";
import {
  all,
  ALWAYS,
  any,
  assign,
  compare,
  holds,
  leave,
  not,
  run,
  variable,
  when,
  type Case,
  type Statement,
  type Test,
} from "../code/statements.js";
import { needsSpan } from "../conventions.js";
import { applyChain } from "./chain.js";
import { chooseLongest, tryThen, type Arm } from "./choice.js";
import {
  blockOf,
  constant,
  cursor,
  exitBy,
  failureCode,
  one,
  positionOf,
  typeText,
  withWant,
  type Context,
  type Cursor,
  type Outcome,
  type MatchState,
} from "./context.js";
import { namesReadIn } from "./names.js";
import { OperatorStack } from "./operator-stack.js";
import { OperatorResult } from "./operators.js";
import { withLeadingSkipHoisted, madeProgress, failureRecords, afterSkip, skipCall, startOfMatch } from "./skipping.js";
import { valueOf, wantForValue } from "./items.js";
import { recordMessage } from "./terminals.js";

/** Looser than any operator. */
const NO_OPERATOR = 0x3fffffff;

/** The variables that hold the operator just read. */
interface OperatorVariables {
  readonly family: string;
  readonly level: string;
  readonly own: string;
  readonly end: string;
  readonly start: string;
}

/**
 * An operator table becomes one loop. Operators that wait for their right operand have a stack of their own instead of
 * the call stack, so a run of any length and mix needs no recursion. Level `n` of the table is numbered `2n`; an
 * operator that does not associate to the left waits as `2n + 1`, so that the next of its own level does not apply it.
 */
class InfixWriter {
  readonly #node: PlannedNode<"infix">;
  readonly #state: MatchState;
  readonly #context: Context;
  readonly #results: OperatorResult[];
  readonly #familyOf = new Map<Operator<PlannedExpression>, number>();
  readonly #builds: boolean;
  readonly #tracksStart: boolean;
  readonly #type: string;
  readonly #value: string;
  readonly #start: string;
  readonly #stack: OperatorStack;
  /** False if all operators are postfix, so that none ever waits. */
  readonly #usesStack: boolean;
  /** The skip that has already run wherever an operand is to begin. */
  readonly #skipped: Skip;
  readonly #at: Cursor;
  /** Set once no further operator is to be taken. */
  readonly #closing: string;
  /** Set once only a postfix operator may still stand here. */
  readonly #postfixOnly: string;
  /** For that case: the operand and the waiting operators from before the binary one applied any of them. */
  readonly #undo: string;
  /** Set after a binary operator that consumed nothing, if an operand can be empty too: both could repeat for ever. */
  readonly #isEmptyOperator: string | undefined;

  constructor(node: PlannedNode<"infix">, state: MatchState, context: Context) {
    const { emitter, local } = context.frame;
    const families = operatorFamilies(node.operators, emitter.facts);
    const item = emitter.typer.item(node);
    this.#node = node;
    this.#state = state;
    this.#builds = context.want !== "nothing" || node.operators.some(({ result }) => isEffectful(result));
    this.#context = { ...withWant("nothing", context), hint: undefined };
    this.#results = families.map((family) => new OperatorResult(family, item, this.#builds, state, context));
    for (const [index, family] of families.entries()) for (const each of family) this.#familyOf.set(each, index);
    this.#tracksStart = this.#builds && node.operators.some((each) => needsSpan(each) || each.result.kind === "code");
    this.#type = this.#builds ? typeText(item, context) : "undefined";
    this.#stack = new OperatorStack(this.#tracksStart, context);
    this.#usesStack = node.operators.some(({ fixity }) => fixity !== "postfix");
    this.#skipped = context.frame.conventions.skipBefore(node);
    [this.#value, this.#start] = [local("value"), local("start")];
    [this.#closing, this.#postfixOnly] = [local("closing"), local("postfixOnly")];
    this.#undo = local("undo");
    const mayRepeat =
      emitter.facts.nullable(node.operand) && this.#binary().some(({ body }) => emitter.facts.nullable(body));
    this.#isEmptyOperator = mayRepeat ? local("isEmptyOperator") : undefined;
    this.#at = cursor(local("p"));
  }

  write(): Outcome {
    const context = this.#context;
    const label = context.frame.local("operands");
    const found = context.frame.local("operand");
    const first = positionOf(afterSkip(this.#state.at, this.#skipped, context));
    context.out.push(
      variable(this.#value, undefined, this.#type),
      variable(this.#start, 0),
      ...(this.#isEmptyOperator ? [variable(this.#isEmptyOperator, "false", "boolean")] : []),
      ...(this.#usesStack ? this.#stack.declare() : []),
      variable(this.#at.base, first),
      variable(this.#undo, undefined, `${this.#undoType()} | undefined`),
    );
    const body = blockOf(context, (inner) => {
      this.#prefix(label, inner);
      inner.out.push(variable(this.#closing, "false"), variable(this.#postfixOnly, "false"));
      inner.out.push({ kind: "loop", label: found, body: blockOf(inner, (each) => this.#operand(found, each)) });
      const operators = context.frame.local("operators");
      inner.out.push({
        kind: "loop",
        label: operators,
        body: blockOf(inner, (each) => this.#operator(label, operators, each)),
      });
    });
    context.out.push({ kind: "loop", label, body }, ...(this.#usesStack ? [this.#stack.release()] : []));
    return { at: this.#at, names: this.#state.names, parts: this.#builds ? [one(this.#value)] : [] };
  }

  #undoType(): string {
    return `[${this.#type}, number, ${this.#stack.type}]`;
  }

  #having(...fixities: Fixity[]): Operator<PlannedExpression>[] {
    return this.#node.operators.filter(({ fixity }) => fixities.includes(fixity));
  }

  #binary(): Operator<PlannedExpression>[] {
    return this.#having("left", "right", "none", "chain");
  }

  #operandMayBeEmpty(): boolean {
    return this.#context.frame.emitter.facts.nullable(this.#node.operand);
  }

  #declareReading(context: Context): OperatorVariables {
    const { local } = context.frame;
    const reading = {
      family: local("family"),
      level: local("level"),
      own: local("own"),
      end: local("p"),
      start: local("start"),
    };
    context.out.push(
      variable(reading.family, -1),
      variable(reading.level, NO_OPERATOR),
      variable(reading.own, undefined, "unknown"),
    );
    context.out.push(variable(reading.end, -1), variable(reading.start, 0));
    return reading;
  }

  /** Reads the longest of `operators` at `at` into `reading`. */
  #read(
    operators: readonly Operator<PlannedExpression>[],
    reading: OperatorVariables,
    at: Cursor,
    context: Context,
  ): void {
    const arms = operators.map((operator): Arm => {
      const family = this.#familyOf.get(operator) ?? 0;
      const result = this.#results[family];
      return {
        node: operator.body,
        within: (inner) => result?.within(inner) ?? inner,
        then: (outcome, inner) => {
          const store = blockOf(inner, (last) => {
            last.out.push(
              assign(reading.own, result?.pack(outcome, last) ?? "undefined"),
              assign(reading.family, family),
            );
            last.out.push(assign(reading.level, operator.level * 2), assign(reading.end, positionOf(outcome.at)));
            if (this.#tracksStart && (operator.fixity === "prefix" || this.#operandMayBeEmpty()))
              last.out.push(assign(reading.start, startOfMatch(operator.body, at, outcome.at, last)));
          });
          const hasConsumed = (): Test => madeProgress(operator.body, at, outcome.at, inner);
          if (isUnary(operator)) return void inner.out.push(...when(hasConsumed(), store));
          inner.out.push(...(this.#isEmptyOperator ? [assign(this.#isEmptyOperator, hasConsumed().no)] : []), ...store);
        },
      };
    });
    chooseLongest(arms, reading.end, { at, names: new Map() }, context);
  }

  #push(reading: OperatorVariables, level: string, left: string, start: string): Statement[] {
    const { family, own, end } = reading;
    const next = this.#skipped === undefined ? end : skipCall(this.#skipped, cursor(end), this.#context);
    return [
      this.#stack.push({ family, level, own, left, start: this.#tracksStart ? start : "0", at: this.#at.base }),
      assign(this.#at.base, next),
    ];
  }

  #prefix(operands: string, context: Context): void {
    const operators = this.#having("prefix");
    const [first] = operators;
    if (!first) return;
    const at = withLeadingSkipHoisted(first.body, { ...this.#at, justSkipped: this.#skipped }, context);
    const reading = this.#declareReading(context);
    this.#read(operators, reading, at, context);
    const push = this.#push(reading, reading.level, "undefined", reading.start);
    context.out.push(...when(compare(reading.family, ">=", 0), [...push, { kind: "continue", label: operands }]));
  }

  #isAmong(name: string, operators: readonly Operator<PlannedExpression>[]): Test {
    return any(
      ...[...new Set(operators.map((each) => this.#familyOf.get(each) ?? 0))].map((family) =>
        compare(name, "===", family),
      ),
    );
  }

  /** Reads an operand. If there is none, the operator before it is given back. */
  #operand(found: string, context: Context): void {
    const { operand, style } = this.#node;
    const label = context.frame.local("attempt");
    const want = this.#builds ? wantForValue(operand, context) : "nothing";
    const outer = new Map([...context.outer, ...this.#state.names]);
    const own = { ...context, want, outer, wantedNames: new Set(namesReadIn(operand)), failure: exitBy(leave(label)) };
    const body = blockOf(own, (inner) => {
      const at = withLeadingSkipHoisted(operand, { ...this.#at, justSkipped: this.#skipped }, inner);
      tryThen(operand, { at, names: new Map() }, inner, (outcome, last) => {
        if (this.#isEmptyOperator) {
          const followsIt = all(
            holds(this.#isEmptyOperator),
            not(this.#isAmong(this.#stack.top.family, this.#having("prefix"))),
          );
          last.out.push(...when(all(followsIt, not(madeProgress(operand, at, outcome.at, last))), [leave(label)]));
        }
        last.out.push(
          assign(this.#value, this.#builds ? valueOf(operand, outcome.parts, style.full, last) : "undefined"),
        );
        if (this.#tracksStart) last.out.push(assign(this.#start, startOfMatch(operand, at, outcome.at, last)));
        last.out.push(assign(this.#at.base, positionOf(outcome.at)), leave(found));
      });
    });
    context.out.push({ kind: "block", label, body });
    if (!this.#usesStack) return void context.out.push(...failureCode(context));
    const { top, isEmpty } = this.#stack;
    context.out.push(...when(isEmpty, [this.#stack.release(), ...failureCode(context)]), assign(this.#at.base, top.at));
    // What looked like a prefix operator may begin the operand itself.
    const wasPrefix = this.#isAmong(top.family, this.#having("prefix"));
    context.out.push(...when(wasPrefix, [this.#stack.pop(), { kind: "continue", label: found }]));
    if (this.#retriesPostfix()) {
      const undo = constant("before", `${this.#undo} as ${this.#undoType()}`, context, { type: this.#undoType() });
      context.out.push(assign(this.#value, `${undo}[0]`), assign(this.#start, `${undo}[1]`));
      context.out.push(this.#stack.restore(`${undo}[2]`), assign(this.#postfixOnly, "true"), leave(found));
    } else {
      context.out.push(assign(this.#value, `${top.left} as ${this.#type}`), assign(this.#start, top.start));
      context.out.push(this.#stack.pop(), assign(this.#closing, "true"), leave(found));
    }
  }

  /** Whether a postfix operator can stand where a binary one had no operand after it, as `%` in `50% + 1`. */
  #retriesPostfix(): boolean {
    const { facts } = this.#context.frame.emitter;
    const chars = (operators: Operator<PlannedExpression>[]): bigint =>
      operators.reduce((bits, { body }) => bits | (facts.guard(body)?.chars ?? ANYTHING), 0n);
    return (chars(this.#having("postfix")) & chars(this.#binary())) !== 0n;
  }

  /** Reads what follows an operand, after applying the waiting operators that bind tighter than that. */
  #operator(operands: string, operators: string, context: Context): void {
    const postfix = this.#having("postfix");
    const binary = this.#binary();
    // Of two equally long operators the first wins. That must be the binary one, which can still give way.
    const following = [...binary, ...postfix];
    const reading = this.#declareReading(context);
    const read = (candidates: readonly Operator<PlannedExpression>[]): Statement[] =>
      blockOf(context, (inner) => {
        const [records, at] = failureRecords(this.#node.expected ?? [], this.#at, inner);
        if (candidates[0])
          this.#read(candidates, reading, withLeadingSkipHoisted(candidates[0].body, at, inner), inner);
        inner.out.push(
          ...when(
            compare(reading.family, "<", 0),
            records.map(({ call }) => run(call)),
          ),
        );
      });
    const retry = this.#retriesPostfix() ? [assign(this.#postfixOnly, "false"), ...read(postfix)] : undefined;
    context.out.push(
      ...when(
        this.#usesStack ? not(holds(this.#closing)) : ALWAYS,
        retry ? when(holds(this.#postfixOnly), retry, read(following)) : read(following),
      ),
    );

    const { top, isEmpty } = this.#stack;
    const remember = assign(this.#undo, `[${this.#value}, ${this.#start}, ${this.#stack.snapshot}]`);
    if (retry) context.out.push(...when(compare(reading.family, ">=", 0), [remember]));
    const reduce = context.frame.local("reduce");
    const isDue = all(not(isEmpty), compare(top.level, "<=", reading.level));
    const body = [...when(not(isDue), [leave(reduce)]), ...blockOf(context, (inner) => this.#applyPending(inner))];
    if (this.#usesStack) context.out.push({ kind: "loop", label: reduce, body });
    context.out.push(...when(compare(reading.family, "<", 0), [leave(operands)]));
    // After an empty operand, the operator is the first token.
    if (this.#tracksStart && this.#operandMayBeEmpty())
      context.out.push(...when(compare(this.#start, ">=", this.#at.base), [assign(this.#start, reading.start)]));

    for (const [family, result] of this.#results.entries()) {
      if (result.operator.fixity !== "postfix") continue;
      const apply = blockOf(context, (inner) => {
        const application = { own: reading.own, operands: [this.#value], start: this.#start, end: reading.end };
        if (this.#builds) inner.out.push(assign(this.#value, result.apply(application, inner)));
      });
      context.out.push(
        ...when(this.#usesStack || result !== this.#results.at(-1) ? compare(reading.family, "===", family) : ALWAYS, [
          ...apply,
          assign(this.#at.base, reading.end),
          { kind: "continue", label: operators },
        ]),
      );
    }
    if (!this.#usesStack) return;
    const atLevels = (list: Operator<PlannedExpression>[]): Test =>
      any(...[...new Set(list.map(({ level }) => level))].map((level) => compare(reading.level, "===", level * 2)));
    const chains = all(atLevels(this.#having("none")), not(isEmpty), compare(top.level, "===", `${reading.level} + 1`));
    const explain = blockOf(context, (inner) => this.#recordChaining(inner));
    context.out.push(
      ...when(chains, [...explain, assign(this.#closing, "true"), { kind: "continue", label: operators }]),
    );
    const waits = atLevels(this.#having("right", "none", "chain"));
    const level = waits.yes === "false" ? reading.level : `${waits.yes} ? ${reading.level} + 1 : ${reading.level}`;
    if (retry) context.out.push(this.#stack.preserve());
    context.out.push(...this.#push(reading, level, this.#value, this.#start), { kind: "continue", label: operands });
  }

  /** An error at an operator of a `none` level would otherwise have listed it a moment before, and now not say why. */
  #recordChaining(context: Context): void {
    if (context.quiet) return;
    const at = afterSkip(this.#at, this.#node.expected?.[0]?.skip, context);
    context.out.push(
      run(recordMessage("this operator cannot be chained with the one before it", positionOf(at), context)),
    );
  }

  #applyPending(context: Context): void {
    const { top } = this.#stack;
    const cases = this.#results.flatMap((result, family): Case[] => {
      const { fixity } = result.operator;
      if (fixity === "postfix" || !this.#builds) return [];
      const body = blockOf(context, (inner) => {
        const operands = [...(fixity === "prefix" ? [] : [`${top.left} as ${this.#type}`]), this.#value];
        const application = { own: top.own, operands, start: top.start, end: this.#at.base };
        const value =
          fixity === "chain"
            ? applyChain(result, { stack: this.#stack, last: this.#value, type: this.#type, end: this.#at }, inner)
            : result.apply(application, inner);
        inner.out.push(assign(this.#value, value));
      });
      return [{ values: [String(family)], body }];
    });
    const otherwise = cases.pop()?.body ?? [];
    const [only] = cases;
    if (cases.length > 1) context.out.push({ kind: "switch", on: top.family, cases, otherwise });
    else
      context.out.push(
        ...(only ? when(compare(top.family, "===", only.values.join()), only.body, otherwise) : otherwise),
      );
    context.out.push(assign(this.#start, top.start), this.#stack.pop());
  }
}

export function matchInfix(node: PlannedNode<"infix">, state: MatchState, context: Context): Outcome {
  const outcome = new InfixWriter(node, state, context).write();
  return context.want === "nothing" ? { ...outcome, parts: [] } : outcome;
}
