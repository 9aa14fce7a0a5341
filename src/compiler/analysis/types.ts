import {
  type Expression,
  type Node,
  type ResultBuilder,
  type RuleId,
  type SourceExpression,
  type SourceNode,
  type UserCode,
} from "../model/expression.js";
import type { Rule } from "../model/grammar.js";
import { isLeaf, isShaping, passesItemsOn, yieldsItemsOfBody, yieldsNothing } from "../model/kinds.js";
import { bindsNames, children, choiceOf, resultBuildersOf } from "../model/walk.js";
import { textOf, type Span } from "../text/source.js";
import { declarationsIn } from "../text/typescript.js";
import type { Shape } from "./counts.js";
import { type Facts, type SourceFacts } from "./facts.js";
import { fieldsOf, namesAfter, NO_NAMES, typeOfName, type NameInfo, type Names, type Typer } from "./names.js";
import { operandNames, operatorFamilies } from "./operators.js";
import {
  NOTHING,
  NUMBER,
  required,
  SPAN,
  STRING,
  SYNTAX_ITEM,
  UNDEFINED,
  union,
  type Field,
  type Type,
} from "./type.js";

/** A type that may refer to itself. */
export interface Alias {
  readonly definition: Type;
  /** The rule that it arises in. */
  readonly rule: RuleId;
  /** `item`: the rule's item. Otherwise a part of its result. */
  readonly role: "item" | "operand" | "part";
}

/** An action or a condition, as the function that it becomes. */
export interface Signature {
  readonly code: UserCode;
  readonly rule: RuleId;
  readonly role: "action" | "condition";
  /** The names and `$value`, as far as the code mentions them. */
  readonly parameters: readonly { readonly name: string; readonly type: Type }[];
  /** The texts of those parameters that are literal arguments of the rule. */
  readonly literals: ReadonlyMap<string, string>;
  /** Known beforehand for a rule with a declared type, and in the standard library. */
  readonly returns: Type | undefined;
}

/** An expression that needs a certain kind of value. */
export interface TypeConstraint {
  readonly node: Node<"combine" | "dict" | "ungroup" | "same" | "repeat">;
  readonly type: Type;
}

const CONVERTERS = new Map([
  ["Number", NUMBER],
  ["String", STRING],
]);

export function valueOf(item: Type, shape: Shape, full: boolean): Type {
  if (shape === "one") return item;
  return shape === "optional"
    ? union([item, UNDEFINED])
    : { kind: "array", item: shape === "none" ? NOTHING : item, full };
}

/** The types of all results, as far as the grammar alone tells them. */
export class Types {
  readonly aliases = new Map<string, Alias>();
  readonly signatures = new Map<number, Signature>();
  readonly constraints: TypeConstraint[] = [];
  /** What the bodies of rules with a declared type really yield. */
  readonly declared: { readonly rule: Rule; readonly written: Span; readonly actual: Type }[] = [];
  /** The names that `%code` declares. */
  readonly userDeclarations: ReadonlySet<string>;
  readonly #results = new Map<number, Type>();
  readonly #records = new Map<number, Type>();
  readonly #runs = new Map<number, Type>();
  readonly #parts = new Map<Span, Map<string, Type>>();
  readonly #typer: Typer;
  #rule: RuleId = "";

  constructor(facts: SourceFacts) {
    this.#typer = this.typerFor(facts);
    this.userDeclarations = declarationsIn(facts.grammar.code.map(textOf).join("\n"));
    for (const rule of facts.grammar.rules.values()) {
      if (rule.role === "skipping") continue;
      this.#rule = rule.id;
      const item = this.itemOfRule(rule.id);
      this.#visit(rule.body, NO_NAMES, NO_NAMES, rule.type && item);
      const actual = this.#typer.item(rule.body);
      const shape = facts.shape(rule.body);
      const definition = rule.type ? itemOfWritten(rule.type, shape) : actual;
      this.aliases.set(`rule ${rule.id}`, { definition, rule: rule.id, role: "item" });
      if (rule.type) this.declared.push({ rule, written: rule.type, actual: valueOf(actual, shape, rule.style.full) });
    }
  }

  definitionOfRule(id: RuleId): Type | undefined {
    return this.aliases.get(`rule ${id}`)?.definition;
  }

  itemOfRule(id: RuleId): Type {
    return { kind: "alias", key: `rule ${id}` };
  }

  /** The same for a rule that may have been made from another. */
  itemOfCopy({ role, source }: Rule): Type {
    return role === "tree" ? SYNTAX_ITEM : this.itemOfRule(source);
  }

  /** The type of the item of a scope, an `@infix`, or the first operator of a family. */
  resultOf({ id }: { readonly id: number }): Type {
    return this.#results.get(id) ?? NOTHING;
  }

  /** The type of the record of its names. */
  record({ id }: ResultBuilder): Type {
    return this.#records.get(id) ?? NOTHING;
  }

  /** The type of the flat array of a `chain` level, given its first operator. */
  runOf({ id, result }: ResultBuilder): Type {
    if (result.kind === "node") return valueOf(SYNTAX_ITEM, "many", false);
    return this.#runs.get(id) ?? NOTHING;
  }

  /** `Number` or `String`, if the code is just that global, whose result needs no inference. */
  converter(code: UserCode): string | undefined {
    const text = textOf(code.span);
    return code.form === "function" && CONVERTERS.has(text) && !this.userDeclarations.has(text) ? text : undefined;
  }

  /** Types the expressions of the grammar of `facts`, which may have been derived from the one that was analysed. */
  typerFor(facts: Facts): Typer {
    const value = (node: Expression, full: boolean): Type => valueOf(item(node), facts.shape(node), full);
    const item = (node: Expression): Type => {
      if (facts.shape(node) === "none" || yieldsNothing(node)) return NOTHING;
      if ((node.kind === "text" && node.leaf) || resultBuildersOf(node)[0]?.result.kind === "node") return SYNTAX_ITEM;
      if (passesItemsOn(node)) return union(children(node).map(item));
      if (yieldsItemsOfBody(node)) return item(node.body);
      switch (node.kind) {
        case "literal":
          return { kind: "constant", value: node.text };
        case "chars":
        case "regex":
        case "same":
        case "invalid":
        case "skipTo":
        case "text":
        case "combine":
          return STRING;
        case "call":
          return this.itemOfCopy(facts.rule(node.rule));
        case "scope":
        case "infix":
          return this.resultOf(node);
        case "group":
          return valueOf(item(node.body), "many", node.style.full);
        case "ungroup":
          return facts.shape(node.body) === "many" ? item(node.body) : this.#part(node.span, item(node.body));
        case "dict": {
          const entry = item(node.body);
          const field = this.#part(node.span, entry, "value");
          const { full } = node.style;
          return {
            kind: "dict",
            value: node.all ? valueOf(field, "many", full) : field,
            items: full ? entry : undefined,
          };
        }
        case "located": {
          const inner = value(node.body, node.style.full);
          const fields = [required("start", NUMBER), required("end", NUMBER), required("value", inner)];
          return { kind: "record", fields, items: node.style.full ? union([NUMBER, inner]) : undefined };
        }
        case "shared":
          return item(node.first);
        case "grow":
          return facts.grammar.rules.get(node.rule)?.role === "tree" ? SYNTAX_ITEM : this.itemOfRule(node.rule);
      }
    };
    return { facts, item, value };
  }

  /** Parts go through an alias, since a part of a type can hold that part again. */
  #part(span: Span, of: Type, field?: string): Type {
    const byType = this.#parts.get(span) ?? new Map<string, Type>();
    this.#parts.set(span, byType);
    const known = byType.get(JSON.stringify(of));
    if (known) return known;
    const alias: Type = { kind: "alias", key: `part ${this.aliases.size}` };
    this.aliases.set(alias.key, { definition: { kind: "part", of, field }, rule: this.#rule, role: "part" });
    byType.set(JSON.stringify(of), alias);
    return alias;
  }

  /** `own` are the names of the nearest scope so far. `declared` is the declared type of the items of `node`. */
  #visit(node: SourceExpression, own: Names, outer: Names, declared?: Type): void {
    const typer = this.#typer;
    const visible = (): Names => new Map([...outer, ...own]);
    const constrainName = (at: TypeConstraint["node"], name: string): void => {
      const info = visible().get(name);
      if (info) this.constraints.push({ node: at, type: typeOfName(info) });
    };
    if (node.kind === "condition") return this.#addSignature(node.code, "condition", visible(), undefined);
    if (node.kind === "same") return constrainName(node, node.name);
    if (isLeaf(node)) return;
    if (isShaping(node)) {
      this.#visit(node.body, own, outer);
      if (node.kind !== "combine" && node.kind !== "dict" && node.kind !== "ungroup") return;
      // This names the parts of its type while the rule that it is in is known.
      typer.item(node);
      if (node.kind === "ungroup" && typer.facts.shape(node.body) === "many") return;
      return void this.constraints.push({ node, type: typer.item(node.body) });
    }
    switch (node.kind) {
      case "sequence":
        for (const element of node.elements) {
          this.#visit(element, own, outer, declared);
          own = namesAfter(element, own, typer);
        }
        return;
      case "repeat":
      case "list":
      case "indented":
      case "anyOrder":
        if (node.kind === "repeat" && node.count !== undefined) constrainName(node, node.count);
        return this.#visitLoop(node, own, outer, declared);
      case "scope": {
        this.#visit(node.body, NO_NAMES, visible());
        const names = namesAfter(node.body, NO_NAMES, typer);
        const plainValue = bindsNames(node.body) ? undefined : typer.value(node.body, node.style.full);
        return this.#typeResult(node, names, typer.item(node.body), plainValue, visible(), declared);
      }
      case "infix":
        return this.#visitInfix(node, visible(), declared);
      case "lookahead":
      case "skipTo":
        return children(node).forEach((child) => this.#visit(child, NO_NAMES, visible()));
      case "recover":
        this.#visit(node.sync, NO_NAMES, visible());
        return this.#visit(node.body, own, outer, declared);
      case "drop":
        return this.#visit(node.body, own, outer);
      case "lexeme":
      case "commit":
      case "bind":
      case "optional":
      case "choice":
      case "longest":
        return children(node).forEach((child) => this.#visit(child, own, outer, declared));
    }
  }

  /** Code in a loop sees the names from before it, which a round may have bound anew. */
  #visitLoop(node: SourceExpression, own: Names, outer: Names, declared: Type | undefined): void {
    const visitRound = (names: Names): void => {
      for (const child of children(node)) {
        this.#visit(child, names, outer, node.kind === "list" && child === node.separator ? undefined : declared);
        if (node.kind === "list") names = namesAfter(child, names, this.#typer);
      }
    };
    visitRound(own);
    if (!bindsNames(node)) return;
    const rebound = [...namesAfter({ kind: "optional", span: node.span, body: node }, own, this.#typer)];
    const carried = rebound.filter(([name, info]) => own.has(name) || info.list);
    if (carried.some(([name, info]) => info.type !== own.get(name)?.type)) visitRound(new Map(carried));
  }

  #visitInfix(node: SourceNode<"infix">, visible: Names, declared: Type | undefined): void {
    const typer = this.#typer;
    const { full } = node.style;
    const self: Type = declared ?? { kind: "alias", key: `infix ${node.id}` };
    const single = (type: Type, definite = true): NameInfo => ({ type, list: false, definite, full });
    this.#visit(node.operand, NO_NAMES, visible, typer.facts.shape(node.operand) === "one" ? declared : undefined);

    for (const { body } of node.operators) this.#visit(body, NO_NAMES, visible);
    for (const [operator, ...alike] of operatorFamilies(node.operators, typer.facts)) {
      const body = choiceOf(
        [operator, ...alike].map((each) => each.body),
        operator.span,
      );
      const items = union([self, typer.item(body)]);
      if (operator.fixity === "chain") {
        const run = valueOf(items, "many", full);
        this.#runs.set(operator.id, run);
        if (operator.result.kind === "record") this.#results.set(operator.id, run);
        else this.#typeResult(operator, NO_NAMES, items, run, visible, declared);
      } else {
        const shape = typer.facts.shape(body);
        const names = new Map(namesAfter(body, NO_NAMES, typer));
        if (!bindsNames(body) && shape !== "none") {
          names.set("op", shape === "optional" ? single(typer.item(body), false) : single(typer.value(body, full)));
        }
        for (const name of operandNames(operator)) names.set(name, single(self));
        this.#typeResult(operator, names, items, undefined, visible, declared);
      }
    }

    const definition = union([typer.value(node.operand, full), ...node.operators.map((each) => this.resultOf(each))]);
    this.aliases.set(`infix ${node.id}`, { definition, rule: this.#rule, role: "operand" });
    this.#results.set(node.id, { kind: "alias", key: `infix ${node.id}` });
  }

  /** `plainValue` is what `$value` means in a scope without names. */
  #typeResult(
    builder: ResultBuilder,
    names: Names,
    items: Type,
    plainValue: Type | undefined,
    outer: Names,
    declared?: Type,
  ): void {
    const { result, style } = builder;
    const tag = result.kind === "record" ? result.tag : undefined;
    const fields: Field[] = [
      ...(tag ? [required(tag.field, { kind: "constant", value: tag.value })] : []),
      ...fieldsOf(names),
      ...(style.spans ? [required("span", SPAN)] : []),
    ];
    const record: Type = { kind: "record", fields, items: style.full ? items : undefined };
    this.#records.set(builder.id, record);

    const visible = new Map([...outer, ...names]);
    let type: Type = record;
    if (result.kind === "constant") type = { kind: "constant", value: result.value };
    if (result.kind === "name") {
      const info = visible.get(result.name);
      type = info ? typeOfName(info) : UNDEFINED;
    }
    if (result.kind === "code") {
      const converted = CONVERTERS.get(this.converter(result.code) ?? "");
      visible.set("$value", { type: plainValue ?? record, list: false, definite: true, full: style.full });
      const standard = { string: STRING, number: NUMBER, items: valueOf(items, "many", false) };
      const { file } = result.code.span;
      const untyped: Type | undefined = this.#typer.facts.grammar.untypedFiles.has(file)
        ? { kind: "written", text: "unknown", file: file.path }
        : undefined;
      const known = declared ?? untyped ?? (result.code.knownResult && standard[result.code.knownResult]);
      if (!converted) this.#addSignature(result.code, "action", visible, known);
      type = converted ?? known ?? { kind: "action", id: result.code.id };
    }
    this.#results.set(builder.id, type);
  }

  #addSignature(code: UserCode, role: Signature["role"], names: Names, returns: Type | undefined): void {
    const mentioned = [...names].filter(([name]) => code.mentions.has(name));
    const literals = new Map([...code.literals].filter(([name]) => !names.has(name)));
    const parameters = [
      ...mentioned.map(([name, info]) => ({ name, type: typeOfName(info) })),
      ...[...literals.keys()].map((name) => ({ name, type: STRING })),
    ];
    this.signatures.set(code.id, { code, rule: this.#rule, role, parameters, literals, returns });
  }
}

function itemOfWritten(span: Span, shape: Shape): Type {
  const text = textOf(span).trim();
  const file = span.file.path;
  if (shape === "one") return { kind: "written", text, file };
  if (shape === "optional") return { kind: "written", text: `Exclude<${text}, undefined>`, file };
  const item = /^([\w$.]+)\[\]$/.exec(text)?.[1];
  return item ? { kind: "written", text: item, file } : { kind: "part", of: { kind: "written", text, file } };
}
