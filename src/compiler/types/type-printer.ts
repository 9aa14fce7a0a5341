import type { Analysis } from "../analysis/analysis.js";
import { membersOf, STRING, type Field, type Type } from "../analysis/type.js";
import { valueOf } from "../analysis/types.js";
import type { SourceRule } from "../model/grammar.js";
import type { Span } from "../text/source.js";
import { propertyKey, quote } from "../text/typescript.js";
import { type Namer } from "./namer.js";
import type { RuleNames } from "./rule-names.js";

/** An alias that need not have a name gets one if its definition has more parts than this. */
const LONGEST_INLINE = 4;

export interface TypeDeclaration {
  readonly name: string;
  readonly definition: string;
  readonly rule: SourceRule | undefined;
  readonly exported: boolean;
}

/** What is needed of the ModuleScope. */
interface Scope {
  local(name: string): string;
  userCode(span: Span, kind: "type"): string;
  fromFile(path: string, code: string, kind: "type"): string;
}

/** Writes types as TypeScript, naming the aliases that need it. */
export class TypePrinter {
  readonly #actionResults: ReadonlyMap<number, string>;
  readonly #analysis: Analysis;
  readonly #namer: Namer;
  readonly #scope: Scope;
  readonly #rules: RuleNames;
  readonly #aliasNames = new Map<string, string>();
  readonly #open = new Set<string>();

  constructor(
    analysis: Analysis,
    namer: Namer,
    rules: RuleNames,
    scope: Scope,
    actionResults: ReadonlyMap<number, string>,
  ) {
    this.#actionResults = actionResults;
    this.#analysis = analysis;
    this.#namer = namer;
    this.#scope = scope;
    this.#rules = rules;
    for (const [id, name] of rules.types) {
      if (analysis.facts.shape(analysis.facts.rule(id).body) === "one") this.#aliasNames.set(`rule ${id}`, name);
    }
  }

  /** The name of the type of a rule's value. */
  nameOfRule(id: string): string {
    return this.#rules.types.get(id) ?? "unknown";
  }

  /** The names that have been made up for aliases so far, by key. */
  madeUpNames(): Map<string, string> {
    const ofRules = new Set(this.#rules.types.values());
    return new Map([...this.#aliasNames].filter(([, name]) => !ofRules.has(name)));
  }

  /** Takes over the names that another printer of the same grammar made up. */
  adoptNames(names: ReadonlyMap<string, string>): void {
    for (const [key, name] of names) this.#aliasNames.set(key, this.#namer.topLevel(name));
  }

  print(type: Type): string {
    const texts = new Set(membersOf(type).flatMap((member) => splitUnion(this.#member(member))));
    if (texts.has("true") && texts.has("false")) texts.add("boolean");
    const isCovered = (text: string): boolean =>
      text === "never" ||
      (texts.has("string") && /^"(?:[^"\\]|\\.)*"$/.test(text)) ||
      (texts.has("number") && /^-?\d[\d.e+-]*$/.test(text)) ||
      (texts.has("boolean") && (text === "true" || text === "false"));
    return [...texts].filter((text) => !isCovered(text)).join(" | ") || "never";
  }

  /** Every rule's type, then the aliases that have been given a name so far. */
  declarations(): TypeDeclaration[] {
    const { facts, types, aliases } = this.#analysis;
    const result = [...this.#rules.declaring].map(([rule, exported]): TypeDeclaration => {
      const shape = facts.shape(rule.body);
      const item = shape === "one" ? aliases.printable(`rule ${rule.id}`) : types.itemOfRule(rule.id);
      const definition = rule.type
        ? this.#scope.userCode(rule.type, "type").trim()
        : this.print(valueOf(item, shape, rule.style.full));
      return { name: this.nameOfRule(rule.id), definition, rule, exported };
    });
    for (const { name, of, exported } of this.#rules.synonyms) {
      result.push({ name, definition: of.join(" | "), rule: undefined, exported });
    }
    const ofRules = new Set(this.#rules.types.values());
    for (const [key, name] of this.#aliasNames) {
      if (!ofRules.has(name))
        result.push({ name, definition: this.print(aliases.printable(key)), rule: undefined, exported: false });
    }
    return result;
  }

  #member(type: Type): string {
    switch (type.kind) {
      case "primitive":
        return type.name === "syntaxItem" ? this.#scope.local("SyntaxIndex") : type.name;
      case "constant":
        return typeof type.value === "string" ? quote(type.value) : String(type.value);
      case "union":
        return this.print(type);
      case "array":
        return type.full ? this.#results(type.item, this.#scope.local("NoNames")) : this.#array(type.item);
      case "record":
        return this.#results(type.items, `{ ${type.fields.map((field) => this.#field(field)).join("; ")} }`);
      case "dict":
        return this.#results(type.items, `{ [key: string]: ${this.print(type.value)} }`);
      case "alias":
        return this.#alias(type.key);
      case "action":
        return this.#actionResults.get(type.id) ?? "unknown";
      case "written":
        return this.#scope.fromFile(type.file, type.text, "type");
      case "part": {
        const whole = `NonNullable<${this.print(type.of)}>`;
        return type.field === undefined ? `${this.#scope.local("ItemOf")}<${whole}>` : `${whole}[${quote(type.field)}]`;
      }
    }
  }

  #array(item: Type): string {
    const text = this.print(item);
    return /^[\w$]+$/.test(text) ? `${text}[]` : `(${text})[]`;
  }

  #results(items: Type | undefined, names: string): string {
    return items ? `${this.#scope.local("Results")}<${this.#array(items)}, ${names}>` : names;
  }

  #field({ name, type, optional }: Field): string {
    return `${propertyKey(name)}${optional ? "?" : ""}: ${this.print(type)}`;
  }

  #alias(key: string): string {
    const named = this.#aliasNames.get(key);
    if (named !== undefined) return named;
    const { aliases } = this.#analysis;
    const definition = aliases.printable(key);
    const members = sizeOf(definition) > LONGEST_INLINE ? aliases.concrete(definition) : [];
    const isText = (type: Type): boolean =>
      type === STRING || (type.kind === "constant" && typeof type.value === "string");
    if (members.includes(STRING) && members.every(isText)) return "string";
    if (this.#open.has(key) || this.#open.size > 20 || sizeOf(definition) > LONGEST_INLINE) {
      const { rule, role } = this.#analysis.types.aliases.get(key) ?? { rule: "", role: "part" };
      const name = this.#namer.type(
        `${this.#rules.stems.get(rule) ?? "Skip"}${{ item: "Item", operand: "Operand", part: "Part" }[role]}`,
      );
      this.#aliasNames.set(key, name);
      return name;
    }
    this.#open.add(key);
    const text = this.print(definition);
    this.#open.delete(key);
    return this.#aliasNames.get(key) ?? text;
  }
}

function sizeOf(type: Type): number {
  switch (type.kind) {
    case "union":
      return type.members.reduce((sum, member) => sum + sizeOf(member), 0);
    case "array":
      return 1 + sizeOf(type.item);
    case "record":
    case "dict":
      return Infinity;
    case "primitive":
    case "constant":
    case "alias":
    case "action":
    case "written":
    case "part":
      return 1;
  }
}

/** The members of a union that is already text. A function or conditional type stays whole, in parentheses. */
function splitUnion(text: string): string[] {
  const members: string[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: token, index } of text.matchAll(
    /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`|=>|\/[/*]|[|?<>()[\]{}]/g,
  )) {
    if ("<([{".includes(token)) depth++;
    else if (">)]}".includes(token)) depth--;
    else if (token === "//" || token === "/*") return [`(${text}\n)`];
    else if (depth === 0 && (token === "=>" || token === "?")) return [`(${text})`];
    else if (depth === 0 && token === "|") {
      members.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return [...members, text.slice(start)].map((member) => member.trim()).filter((member) => member !== "");
}
