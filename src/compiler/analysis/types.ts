import type { Closer, Expression, Node, RuleId, UserCode } from "../model/expression.js";
import type { Rule } from "../model/grammar.js";
import { bindsNames, children, choiceOf } from "../model/walk.js";
import { textOf, type Span } from "../text/source.js";
import { declarationsIn } from "../text/typescript.js";
import type { Shape } from "./counts.js";
import type { Facts } from "./facts.js";
import { fieldsOf, namesAfter, NO_NAMES, typeOfName, type NameInfo, type Names, type Typer } from "./names.js";
import { operandNames, operatorFamilies } from "./operators.js";
import { NOTHING, NUMBER, required, SPAN, STRING, union, UNDEFINED, type Field, type Type } from "./type.js";

/** A type that may refer to itself. */
export interface Alias {
  readonly definition: Type;
  /** The rule that it arises in. */
  readonly rule: RuleId;
  /** `token`: the rule's token. Otherwise a part of its result. */
  readonly role: "token" | "operand" | "part";
}

/** An action or a condition, as the function that it becomes. */
export interface Signature {
  readonly code: UserCode;
  readonly rule: RuleId;
  readonly role: "action" | "condition";
  /** The names and `$value`, as far as the code mentions them. */
  readonly parameters: readonly { readonly name: string; readonly type: Type }[];
  /** Known beforehand if the result is that of a rule with a declared type. */
  readonly returns: Type | undefined;
}

/** A place where the language needs a certain kind of value. */
export interface Demand {
  readonly node: Node<"combine" | "dict" | "ungroup" | "same" | "repeat">;
  readonly type: Type;
}

const CONVERTERS = new Map([
  ["Number", NUMBER],
  ["String", STRING],
]);

export function valueOf(token: Type, shape: Shape, full: boolean): Type {
  if (shape === "one") return token;
  return shape === "optional"
    ? union([token, UNDEFINED])
    : { kind: "array", item: shape === "none" ? NOTHING : token, full };
}

/** The types of all results, as far as the grammar alone tells them. */
export class Types {
  readonly aliases = new Map<string, Alias>();
  readonly signatures = new Map<number, Signature>();
  readonly demands: Demand[] = [];
  /** What the bodies of rules with a declared type really yield. */
  readonly declared: { readonly rule: Rule; readonly written: Span; readonly actual: Type }[] = [];
  /** The names that `%code` declares. */
  readonly userDeclarations: ReadonlySet<string>;
  readonly #closed = new Map<number, Type>();
  readonly #records = new Map<number, Type>();
  readonly #parts = new Map<Span, Map<string, Type>>();
  readonly #typer: Typer;
  #rule: RuleId = "";

  constructor(facts: Facts) {
    this.#typer = this.typerFor(facts);
    this.userDeclarations = declarationsIn(facts.grammar.code.map(textOf).join("\n"));
    for (const rule of facts.grammar.rules.values()) {
      this.#rule = rule.id;
      const token = this.tokenOfRule(rule.id);
      this.#visit(rule.body, NO_NAMES, NO_NAMES, rule.type && token);
      const actual = this.#typer.token(rule.body);
      const shape = facts.shape(rule.body);
      const definition = rule.type ? tokenOfWritten(rule.type, shape) : actual;
      this.aliases.set(`rule ${rule.id}`, { definition, rule: rule.id, role: "token" });
      if (rule.type) this.declared.push({ rule, written: rule.type, actual: valueOf(actual, shape, rule.style.full) });
    }
  }

  tokenOfRule(id: RuleId): Type {
    return { kind: "alias", key: `rule ${id}` };
  }

  /** The type of the token of a scope, an `@infix`, or the first operator of a family. */
  closed({ id }: { readonly id: number }): Type {
    return this.#closed.get(id) ?? NOTHING;
  }

  /** The type of the record of its names. */
  record({ id }: Closer): Type {
    return this.#records.get(id) ?? NOTHING;
  }

  /** `Number` or `String`, if the code is just that global, whose result needs no inference. */
  converter(code: UserCode): string | undefined {
    const text = textOf(code.span);
    return code.form === "function" && CONVERTERS.has(text) && !this.userDeclarations.has(text) ? text : undefined;
  }

  /** Types the expressions of the grammar of `facts`, which may have been derived from the one that was analysed. */
  typerFor(facts: Facts): Typer {
    const value = (node: Expression, full: boolean): Type => valueOf(token(node), facts.shape(node), full);
    const token = (node: Expression): Type => {
      if (facts.shape(node) === "none") return NOTHING;
      switch (node.kind) {
        case "literal":
          return { kind: "constant", value: node.text };
        case "chars":
        case "regex":
        case "same":
        case "skipTo":
        case "text":
        case "combine":
          return STRING;
        case "call":
          return this.tokenOfRule(facts.rule(node.rule).copyOf ?? node.rule);
        case "scope":
        case "infix":
          return this.closed(node);
        case "group":
          return valueOf(token(node.body), "many", node.style.full);
        case "ungroup":
          return facts.shape(node.body) === "many" ? token(node.body) : this.#part(node.span, token(node.body));
        case "dict": {
          const entry = token(node.body);
          const item = this.#part(node.span, entry, "value");
          const { full } = node.style;
          return {
            kind: "dict",
            value: node.all ? valueOf(item, "many", full) : item,
            tokens: full ? entry : undefined,
          };
        }
        case "located": {
          const inner = value(node.body, node.style.full);
          const fields = [required("start", NUMBER), required("end", NUMBER), required("value", inner)];
          return { kind: "record", fields, tokens: node.style.full ? union([NUMBER, inner]) : undefined };
        }
        case "list":
        case "recover":
        case "share":
          return token(node.body);
        case "shared":
          return token(node.first);
        case "grow":
          return this.tokenOfRule(node.rule);
        default:
          return union(children(node).map(token));
      }
    };
    return { facts, token, value };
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

  /** `own` are the names of the nearest scope so far. `result` is the declared type of the tokens of `node`. */
  #visit(node: Expression, own: Names, outer: Names, result?: Type): void {
    const typer = this.#typer;
    const visible = (): Names => new Map([...outer, ...own]);
    const demandName = (at: Demand["node"], name: string): void => {
      const info = visible().get(name);
      if (info) this.demands.push({ node: at, type: typeOfName(info) });
    };
    switch (node.kind) {
      case "sequence":
        for (const item of node.items) {
          this.#visit(item, own, outer, result);
          own = namesAfter(item, own, typer);
        }
        return;
      case "repeat":
      case "list":
      case "indented":
      case "anyOrder":
        if (node.kind === "repeat" && node.count !== undefined) demandName(node, node.count);
        return this.#visitLoop(node, own, outer, result);
      case "scope": {
        this.#visit(node.body, NO_NAMES, visible());
        const names = namesAfter(node.body, NO_NAMES, typer);
        const plainValue = bindsNames(node.body) ? undefined : typer.value(node.body, node.style.full);
        return this.#close(node, names, typer.token(node.body), plainValue, visible(), result);
      }
      case "infix":
        return this.#visitInfix(node, visible(), result);
      case "condition":
        return this.#sign(node.code, "condition", visible(), undefined);
      case "same":
        return demandName(node, node.name);
      case "lookahead":
      case "skipTo":
        return children(node).forEach((child) => this.#visit(child, NO_NAMES, visible()));
      case "recover":
        this.#visit(node.sync, NO_NAMES, visible());
        return this.#visit(node.body, own, outer, result);
      case "combine":
      case "dict":
      case "ungroup":
        this.#visit(node.body, own, outer);
        typer.token(node);
        if (node.kind === "ungroup" && typer.facts.shape(node.body) === "many") return;
        return void this.demands.push({ node, type: typer.token(node.body) });
      case "drop":
      case "group":
      case "text":
      case "located":
        return this.#visit(node.body, own, outer);
      default:
        return children(node).forEach((child) => this.#visit(child, own, outer, result));
    }
  }

  /** Code in a loop sees the names from before it, which a round may have bound anew. */
  #visitLoop(node: Expression, own: Names, outer: Names, result: Type | undefined): void {
    const visitRound = (names: Names): void => {
      for (const child of children(node)) {
        this.#visit(child, names, outer, node.kind === "list" && child === node.separator ? undefined : result);
        if (node.kind === "list") names = namesAfter(child, names, this.#typer);
      }
    };
    visitRound(own);
    if (!bindsNames(node)) return;
    const rebound = [...namesAfter({ kind: "optional", span: node.span, body: node }, own, this.#typer)];
    const carried = rebound.filter(([name, info]) => own.has(name) || info.list);
    if (carried.some(([name, info]) => info.type !== own.get(name)?.type)) visitRound(new Map(carried));
  }

  #visitInfix(node: Node<"infix">, visible: Names, result: Type | undefined): void {
    const typer = this.#typer;
    const { full } = node.style;
    const self: Type = result ?? { kind: "alias", key: `infix ${node.id}` };
    const single = (type: Type, definite = true): NameInfo => ({ type, list: false, definite, full });
    this.#visit(node.operand, NO_NAMES, visible, typer.facts.shape(node.operand) === "one" ? result : undefined);

    for (const { body } of node.operators) this.#visit(body, NO_NAMES, visible);
    for (const [operator, ...alike] of operatorFamilies(node, typer.facts)) {
      const body = choiceOf(
        [operator, ...alike].map((each) => each.body),
        operator.span,
      );
      const tokens = union([self, typer.token(body)]);
      if (operator.fixity === "chain") this.#closed.set(operator.id, valueOf(tokens, "many", full));
      else {
        const shape = typer.facts.shape(body);
        const names = new Map(namesAfter(body, NO_NAMES, typer));
        if (!bindsNames(body) && shape !== "none") {
          names.set("op", shape === "optional" ? single(typer.token(body), false) : single(typer.value(body, full)));
        }
        for (const name of operandNames(operator)) names.set(name, single(self));
        this.#close(operator, names, tokens, undefined, visible, result);
      }
    }

    const definition = union([typer.value(node.operand, full), ...node.operators.map((each) => this.closed(each))]);
    this.aliases.set(`infix ${node.id}`, { definition, rule: this.#rule, role: "operand" });
    this.#closed.set(node.id, { kind: "alias", key: `infix ${node.id}` });
  }

  /** `plainValue` is what `$value` means in a scope without names. */
  #close(closer: Closer, names: Names, tokens: Type, plainValue: Type | undefined, outer: Names, result?: Type): void {
    const { ending, style } = closer;
    const tag = ending.kind === "record" ? ending.tag : undefined;
    const fields: Field[] = [
      ...(tag ? [required(tag.field, { kind: "constant", value: tag.value })] : []),
      ...fieldsOf(names),
      ...(style.spans ? [required("span", SPAN)] : []),
    ];
    const record: Type = { kind: "record", fields, tokens: style.full ? tokens : undefined };
    this.#records.set(closer.id, record);

    const visible = new Map([...outer, ...names]);
    let type: Type = record;
    if (ending.kind === "constant") type = { kind: "constant", value: ending.value };
    if (ending.kind === "name") {
      const info = visible.get(ending.name);
      type = info ? typeOfName(info) : UNDEFINED;
    }
    if (ending.kind === "code") {
      const converted = CONVERTERS.get(this.converter(ending.code) ?? "");
      visible.set("$value", { type: plainValue ?? record, list: false, definite: true, full: style.full });
      if (!converted) this.#sign(ending.code, "action", visible, result);
      type = converted ?? result ?? { kind: "action", id: ending.code.id };
    }
    this.#closed.set(closer.id, type);
  }

  #sign(code: UserCode, role: Signature["role"], names: Names, returns: Type | undefined): void {
    const mentioned = [...names].filter(([name]) => code.mentions.has(name));
    const parameters = mentioned.map(([name, info]) => ({ name, type: typeOfName(info) }));
    this.signatures.set(code.id, { code, rule: this.#rule, role, parameters, returns });
  }
}

function tokenOfWritten(span: Span, shape: Shape): Type {
  const text = textOf(span).trim();
  if (shape === "one") return { kind: "written", text };
  if (shape === "optional") return { kind: "written", text: `Exclude<${text}, undefined>` };
  const item = /^([\w$.]+)\[\]$/.exec(text)?.[1];
  return item ? { kind: "written", text: item } : { kind: "part", of: { kind: "written", text } };
}
