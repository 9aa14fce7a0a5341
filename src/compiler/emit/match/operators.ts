import { namesAfter, NO_NAMES, typeOfName, type NameInfo } from "../../analysis/names.js";
import { operandNames, type Family } from "../../analysis/operators.js";
import { isEffectful } from "../../analysis/traits.js";
import type { Type } from "../../analysis/type.js";
import type { PlannedExpression, Operator } from "../../model/expression.js";
import { bindsNames, choiceOf } from "../../model/walk.js";
import { propertyKey } from "../../text/typescript.js";
import {
  constant,
  cursor,
  one,
  positionOf,
  typeText,
  type Binding,
  type Context,
  type Cursor,
  type Outcome,
  type Part,
  type MatchState,
} from "./context.js";
import { nodeOf } from "./editor.js";
import { valueOfBinding } from "./names.js";
import { buildResult, contextForBody } from "./scopes.js";
import { arrayOf, soleItem, valueOf, wantForValue } from "./items.js";
import { callUserCode } from "./user-code.js";

/** The operands of one application, as code. */
export interface Application {
  /** What `pack` made of the operator's match. */
  readonly own: string;
  readonly operands: readonly string[];
  readonly start: string;
  readonly end: string;
}

/** Carries what a family of operators matched over to where its operands are known, and builds the result there. */
export class OperatorResult {
  readonly operator: Operator<PlannedExpression>;
  readonly #body: PlannedExpression;
  readonly #operand: Type;
  readonly #context: Context;
  /** What is carried, by name; `ALL_ITEMS` stands for all the items. */
  readonly #carried = new Map<string, NameInfo>();

  constructor(family: Family<PlannedExpression>, operand: Type, builds: boolean, state: MatchState, context: Context) {
    const { facts, typer } = context.frame.emitter;
    const [operator] = family;
    const { result, style, fixity } = operator;
    const body = choiceOf(
      family.map((each) => each.body),
      operator.span,
    );
    const inner = contextForBody(operator, body, builds, state, context);
    const isRead =
      result.kind === "record" ||
      (result.kind === "name"
        ? result.name === "op"
        : result.kind === "code" && (result.code.mentions.has("op") || result.code.mentions.has("$value")));
    const hasOp = builds && isRead && fixity !== "chain" && !bindsNames(body) && facts.shape(body) !== "none";
    const hasItems =
      builds &&
      (fixity === "chain" ||
        result.kind === "node" ||
        (style.full && (result.kind === "record" || (result.kind === "code" && result.code.mentions.has("$value")))));
    const single = (type: Type): NameInfo => ({ type, list: false, definite: true, full: style.full });

    for (const [name, info] of builds ? namesAfter(body, NO_NAMES, typer) : []) {
      if (inner.wantedNames.has(name)) this.#carried.set(name, { ...info, ...(info.list && single(typeOfName(info))) });
    }
    // The one item of a plain operator is both its `op` and all its items.
    const isPlain = facts.shape(body) === "one" && !bindsNames(body);
    if (hasOp || (hasItems && isPlain)) this.#carried.set("op", single(typer.value(body, style.full)));
    if (hasItems && !isPlain)
      this.#carried.set(ALL_ITEMS, single({ kind: "array", item: typer.item(body), full: false }));
    this.operator = operator;
    this.#body = body;
    this.#operand = operand;
    this.#context = { ...inner, want: hasItems ? "items" : hasOp ? wantForValue(body, context) : "nothing" };
  }

  get hasEffect(): boolean {
    return isEffectful(this.operator.result);
  }

  /** The context to match the operator in. */
  within(context: Context): Context {
    const { want, wantedNames, outer } = this.#context;
    return { ...context, want, wantedNames, outer, sink: undefined, hint: undefined };
  }

  /** One value that holds all that the result needs from the operator's match. */
  pack(outcome: Outcome, context: Context): string {
    const { typer } = context.frame.emitter;
    const isPlain = !bindsNames(this.#body);
    const codes = [...this.#carried.keys()].map((name): [string, string] => {
      if (name === ALL_ITEMS) return [name, arrayOf(outcome.parts, typer.item(this.#body), context, true)];
      if (name === "op" && isPlain)
        return [name, valueOf(this.#body, outcome.parts, this.operator.style.full, context, true)];
      const binding = outcome.names.get(name);
      return [name, binding ? valueOfBinding(binding, context, false) : "undefined"];
    });
    if (codes.length <= 1) return soleItem(codes.map(([, code]) => one(code)));
    return `[${codes.map(([, code]) => code).join(", ")}]`;
  }

  /** The operator's own items. */
  items(own: string, context: Context): Part[] {
    return this.#itemsIn(this.#unpack(own, context));
  }

  apply({ own, operands, start, end }: Application, outer: Context): string {
    const context = { ...outer, outer: this.#context.outer };
    const names = this.#unpack(own, context);
    const items = this.#itemsIn(names);
    names.delete(ALL_ITEMS);
    const info = { type: this.#operand, list: false, definite: true, full: this.operator.style.full };
    for (const [index, name] of operandNames(this.operator).entries())
      names.set(name, { info, code: operands[index] ?? "", parts: [] });
    const isOutline = this.operator.result.kind === "node" && this.operator.result.outline !== undefined;
    const named = (code: string, index: number): string =>
      nodeOf(
        { name: operandNames(this.operator)[index], outline: isOutline ? "part" : undefined },
        [one(code)],
        context,
      );
    const [first, second] = (this.operator.result.kind === "node" ? operands.map(named) : operands).map(one);
    const parts = this.operator.fixity === "prefix" ? [...items, first] : [first, ...items, second];
    return buildResult(
      this.operator,
      { at: cursor(end), names, parts: parts.filter((part) => part !== undefined), start },
      context,
    ).code;
  }

  /** What a `chain` level makes of the flat array `run`. */
  applyToRun(run: string, start: string, at: Cursor, outer: Context): string {
    const { result } = this.operator;
    if (result.kind === "record") return run;
    if (result.kind === "node") return nodeOf(result, [{ count: "many", code: run, owned: true }], outer);
    const context = { ...outer, outer: this.#context.outer };
    const matched = { at, names: new Map<string, Binding>(), parts: [], start };
    if (result.kind !== "code") return buildResult(this.operator, matched, context).code;
    const converter = context.frame.emitter.input.analysis.types.converter(result.code);
    if (converter) return `${converter}(${run})`;
    const call = callUserCode(result.code, matched, context, { start, end: positionOf(at), value: () => run });
    return constant("result", call, context, { effect: this.hasEffect });
  }

  #itemsIn(names: ReadonlyMap<string, Binding>): Part[] {
    const all = names.get(ALL_ITEMS);
    const op = names.get("op");
    return all ? [{ count: "many", code: all.code }] : op && !bindsNames(this.#body) ? [one(op.code)] : [];
  }

  #unpack(own: string, context: Context): Map<string, Binding> {
    const entries = [...this.#carried];
    const types = entries.map(([, info]) => typeText(typeOfName(info), context));
    const tuple = entries.length > 1 ? constant("own", `${own} as [${types.join(", ")}]`, context) : undefined;
    return new Map(
      entries.map(([name, info], index) => {
        const code = tuple ? `${tuple}[${index}]` : `${own} as ${types[index]}`;
        return [name, { info, code: constant(propertyKey(name) === name ? name : "items", code, context), parts: [] }];
      }),
    );
  }
}

/** No name of a grammar looks like this. */
const ALL_ITEMS = "all items";
