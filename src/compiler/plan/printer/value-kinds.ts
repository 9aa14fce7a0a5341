import type { Analysis } from "../../analysis/analysis.js";
import { NEVER } from "../../analysis/counts.js";
import { inverseOf } from "../../analysis/inverses.js";
import { boundNames, type Typer } from "../../analysis/names.js";
import { operandNames } from "../../analysis/operators.js";
import type { Operator, ResultBuilder, RuleId, SourceExpression, SourceNode } from "../../model/expression.js";
import { passesItemsOn, yieldsNothing } from "../../model/kinds.js";
import { bindsNames, children, findAll, nameChildren } from "../../model/walk.js";
import { quote } from "../../text/typescript.js";

export interface RecordKind {
  readonly kind: "record";
  /** The tag, and the names that only literals give, each with the values that it can have. */
  readonly fixed: readonly (readonly [name: string, ...values: string[]])[];
  readonly tagField: string | undefined;
  /** Each with whether it is a list. */
  readonly names: ReadonlyMap<string, boolean>;
  readonly needs: readonly string[];
  /** The fields that hold positions. */
  readonly ignores: readonly string[];
}

/** What a printer can tell of a value at a glance. `code` is a constant as TypeScript. */
export type ValueKind =
  | { readonly kind: "constant"; readonly code: string }
  | { readonly kind: "string" | "number" | "array" | "dict" | "unknown" }
  | RecordKind;

export const STRINGS: ValueKind = { kind: "string" };
const ARRAYS: ValueKind = { kind: "array" };
const UNKNOWN: ValueKind = { kind: "unknown" };
export const UNDEFINED_VALUE: ValueKind = { kind: "constant", code: "undefined" };

export const LOCATED: RecordKind = {
  kind: "record",
  fixed: [],
  tagField: undefined,
  names: new Map([["value", false]]),
  needs: [],
  ignores: ["start", "end"],
};

/** Two spellings of one constant, such as `1` and `1.0`, have the same sort. */
function sortOf(kind: ValueKind): string {
  if (kind.kind !== "constant") return kind.kind === "dict" ? "record" : kind.kind;
  if (/^["']/.test(kind.code)) return "string";
  return (
    { "[": "array", "{": "record" }[kind.code.charAt(0)] ??
    (/^(?:undefined|null|true|false)$/.test(kind.code) ? kind.code : "number")
  );
}

/** Whether one value can pass the quick tests for both: those of its type, its tag and its fixed names. */
export function lookAlike(a: ValueKind, b: ValueKind): boolean {
  if (a.kind === "unknown" || b.kind === "unknown") return true;
  if (a.kind === "constant" && b.kind === "constant" && a.code[0] === '"' && b.code[0] === '"')
    return a.code === b.code;
  if (a.kind !== "record" || b.kind !== "record") return sortOf(a) === sortOf(b);
  const excludes = (one: RecordKind, other: RecordKind): boolean =>
    one.fixed.some(([name, ...values]) => {
      const row = other.fixed.find(([each]) => each === name);
      return !!row && !values.some((value) => row.includes(value, 1));
    });
  return !excludes(a, b);
}

/** Whether one value can be of both kinds. */
export function overlaps(a: ValueKind, b: ValueKind): boolean {
  if (a.kind !== "record" || b.kind !== "record") return lookAlike(a, b);
  const has = (record: RecordKind, name: string): boolean => record.names.has(name) || record.tagField === name;
  const fits = (one: RecordKind, other: RecordKind): boolean =>
    [...one.needs, ...one.fixed.map(([name]) => name)].every((name) => has(other, name));
  return lookAlike(a, b) && fits(a, b) && fits(b, a);
}

export function anyPair<T>(first: readonly T[], second: readonly T[], test: (a: T, b: T) => boolean): boolean {
  return first.some((a) => second.some((b) => test(a, b)));
}

/** The names that every match of `node` binds. */
export function sureBindings(node: SourceExpression): SourceNode<"bind">[] {
  if (node.kind === "bind") return [node];
  const passes = ["sequence", "commit", "drop", "lexeme", "text", "combine"].includes(node.kind);
  return passes ? nameChildren(node).flatMap(sureBindings) : [];
}

/** The kinds of the items that expressions yield. */
export class ValueKinds {
  readonly #analysis: Analysis;
  readonly #typer: Typer;
  readonly #isInParentheses: (call: SourceExpression) => boolean;
  readonly #records = new Map<SourceExpression, Map<number, RecordKind>>();
  readonly #bodies = new Map<Operator<SourceExpression>, SourceExpression>();
  readonly #known = new Map<SourceExpression, Found>();

  /** `isInParentheses` tells the calls that can lead back to themselves with the same value. */
  constructor(analysis: Analysis, isInParentheses: (call: SourceExpression) => boolean = () => false) {
    this.#analysis = analysis;
    this.#typer = analysis.types.typerFor(analysis.facts);
    this.#isInParentheses = isInParentheses;
  }

  /** Of any of the items of `node`. */
  of(node: SourceExpression): readonly ValueKind[] {
    return this.#find(node).all;
  }

  /** Of those that it yields without going through parentheses. Undefined if it has none to go through. */
  withoutParentheses(node: SourceExpression): readonly ValueKind[] | undefined {
    return this.#find(node).direct;
  }

  mayBeUndefined(node: SourceExpression): boolean {
    return this.#analysis.aliases
      .concrete(this.#typer.item(node))
      .some(
        (type) =>
          ["action", "written", "part"].includes(type.kind) || (type.kind === "primitive" && type.name === "undefined"),
      );
  }

  /** The names without which `node` cannot be written. */
  neededBy(node: SourceExpression): string[] {
    const needed = this.#sureValues(node).filter(({ body }) => !this.mayBeUndefined(body));
    return [...new Set(needed.map(({ name }) => name))];
  }

  /** The record that `builder` makes of the names in `body`, and of its `operands`. */
  record({ id, result, style }: ResultBuilder, body: SourceExpression, operands: readonly string[] = []): RecordKind {
    const known = this.#records.get(body) ?? new Map<number, RecordKind>();
    this.#records.set(body, known);
    const tag = result.kind === "record" ? result.tag : undefined;
    const isSole = ({ name }: SourceNode<"bind">): boolean =>
      findAll(body, "bind").filter((each) => each.name === name).length === 1;
    const rowOf = ({ name, body: value }: SourceNode<"bind">): RecordKind["fixed"] => {
      const texts = this.#literalValues(value);
      return texts && texts.length <= 8 ? [[name, ...texts]] : [];
    };
    const record = known.get(id) ?? {
      kind: "record",
      fixed: [
        ...(tag ? [[tag.field, tag.value] as const] : []),
        ...this.#sureValues(body).filter(isSole).flatMap(rowOf),
      ],
      tagField: tag?.field,
      names: new Map([...boundNames(body), ...operands.map((name) => [name, false] as const)]),
      needs: this.neededBy(body),
      ignores: style.spans ? ["span"] : [],
    };
    known.set(id, record);
    return record;
  }

  /** The body of an operator, under the name `op` if it has none of its own. */
  namedBody(operator: Operator<SourceExpression>): SourceExpression {
    const { body, span, style } = operator;
    const isNamed = bindsNames(body) || this.#analysis.facts.shape(body) === "none";
    const named =
      this.#bodies.get(operator) ?? (isNamed ? body : { kind: "bind", span, name: "op", list: false, body, style });
    this.#bodies.set(operator, named);
    return named;
  }

  ofOperator(operator: Operator<SourceExpression>): ValueKind | undefined {
    const { result, fixity } = operator;
    if (result.kind !== "record") return undefined;
    return fixity === "chain" ? ARRAYS : this.record(operator, this.namedBody(operator), operandNames(operator));
  }

  #sureValues(node: SourceExpression): SourceNode<"bind">[] {
    return sureBindings(node).filter((each) => !each.list && this.#analysis.facts.shape(each.body) !== "optional");
  }

  /** The strings that `node` can yield, if it always yields one of a few. */
  #literalValues(node: SourceExpression): string[] | undefined {
    const { facts, aliases } = this.#analysis;
    if (facts.shape(node) !== "one" || facts.count(node) === NEVER) return undefined;
    const types = aliases.concrete(this.#typer.item(node));
    const texts = types.flatMap((type) =>
      type.kind === "constant" && typeof type.value === "string" ? [type.value] : [],
    );
    return texts.length === types.length ? [...new Set(texts)] : undefined;
  }

  #find(root: SourceExpression): Found {
    let found = this.#known.get(root);
    if (found) return found;
    const kinds = new Map<ValueKind | string, ValueKind>();
    const postponed: RuleId[] = [];
    const nodes = new Set([root]);
    let direct: ValueKind[] | undefined;
    let seen = 0;
    // The set grows as it is read. Calls in parentheses join it only once all else has been seen.
    for (const node of nodes) {
      if (node.kind === "call" && this.#isInParentheses(node)) postponed.push(node.rule);
      else {
        for (const each of this.#partsOf(node)) {
          if ("span" in each) nodes.add(each);
          else kinds.set(each.kind === "constant" ? `=${each.code}` : each.kind === "record" ? each : each.kind, each);
        }
      }
      if (++seen < nodes.size || postponed.length === 0) continue;
      direct ??= [...kinds.values()];
      for (const rule of postponed.splice(0)) nodes.add(this.#analysis.facts.rule(rule).body);
    }
    this.#known.set(root, (found = { all: [...kinds.values()], direct }));
    return found;
  }

  /** The kinds that `node` adds, and the expressions whose items are its own. */
  #partsOf(node: SourceExpression): readonly (ValueKind | SourceExpression)[] {
    const { facts, types } = this.#analysis;
    const valueOf = (body: SourceExpression): (ValueKind | SourceExpression)[] =>
      ({ one: [body], optional: [body, UNDEFINED_VALUE], many: [ARRAYS], none: [ARRAYS] })[facts.shape(body)];
    if (yieldsNothing(node)) return [];
    if (passesItemsOn(node)) return children(node);
    switch (node.kind) {
      case "literal":
        return [{ kind: "constant", code: quote(node.text) }];
      case "chars":
      case "regex":
      case "same":
      case "skipTo":
      case "text":
      case "combine":
        return [STRINGS];
      case "invalid":
        return [UNKNOWN];
      case "call":
        return [facts.rule(node.rule).body];
      case "list":
      case "recover":
        return [node.body];
      case "group":
        return [ARRAYS];
      case "dict":
        return [{ kind: "dict" }];
      case "located":
        return [LOCATED];
      case "ungroup":
        return [facts.shape(node.body) === "many" ? node.body : UNKNOWN];
      case "infix":
        return [
          ...valueOf(node.operand),
          ...node.operators.map((each) => this.ofOperator(each) ?? (each.result.kind === "name" ? [] : UNKNOWN)).flat(),
        ];
      case "scope": {
        const inverse = inverseOf(node, node.body, this.#analysis);
        if (inverse.kind === "record") return [this.record(node, node.body)];
        if (inverse.kind === "constant") return [inverse];
        if (inverse.kind === "text") return [STRINGS];
        if (inverse.kind === "value") return [node.body];
        if (inverse.kind !== "name") {
          const type = types.resultOf(node);
          return [
            type.kind === "primitive" && (type.name === "number" || type.name === "string")
              ? { kind: type.name }
              : UNKNOWN,
          ];
        }
        const binds = findAll(node.body, "bind").filter(({ name }) => name === inverse.name);
        const isSure = binds.some((each) => each.list || sureBindings(node.body).includes(each));
        const own = binds.flatMap(({ list, body }) => (list ? [ARRAYS] : valueOf(body)));
        return [...(binds.length > 0 ? own : [STRINGS]), ...(isSure ? [] : [UNDEFINED_VALUE])];
      }
    }
  }
}

interface Found {
  readonly all: readonly ValueKind[];
  readonly direct: readonly ValueKind[] | undefined;
}
