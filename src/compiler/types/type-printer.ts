import type { Analysis } from "../analysis/analysis.js";
import { membersOf, STRING, type Field, type Type } from "../analysis/type.js";
import { valueOf } from "../analysis/types.js";
import type { Rule, SourceRule } from "../model/grammar.js";
import { textOf, type SourceFile } from "../text/source.js";
import { propertyKey, quote } from "../text/typescript.js";
import { pascalCase, type Namer } from "./namer.js";

/** An alias that need not have a name gets one if its definition has more parts than this. */
const LONGEST_INLINE = 4;

export interface TypeDeclaration {
  readonly name: string;
  readonly definition: string;
  readonly rule: SourceRule | undefined;
  readonly exported: boolean;
}

/** Writes types as TypeScript, naming the aliases that need it. */
export class TypePrinter {
  readonly #actionResults: ReadonlyMap<number, string>;
  readonly #analysis: Analysis;
  readonly #namer: Namer;
  readonly #runtime: (name: string) => string;
  readonly #ruleNames = new Map<string, string>();
  readonly #aliasNames = new Map<string, string>();
  /** The rules with parameters that are used in several ways: their name stands for the types of all their uses. */
  readonly #families: { readonly name: string; readonly uses: readonly Rule[] }[] = [];
  readonly #open = new Set<string>();

  constructor(
    analysis: Analysis,
    namer: Namer,
    runtime: (name: string) => string,
    actionResults: ReadonlyMap<number, string>,
  ) {
    this.#actionResults = actionResults;
    this.#analysis = analysis;
    this.#namer = namer;
    this.#runtime = runtime;
    const { grammar, facts } = analysis;
    const instances = new Map<SourceFile, Map<number, Rule[]>>();
    for (const rule of [...grammar.rules.values()].filter(({ instance }) => instance)) {
      const inFile = instances.get(rule.span.file) ?? new Map<number, Rule[]>();
      instances.set(rule.span.file, inFile.set(rule.span.start, [...(inFile.get(rule.span.start) ?? []), rule]));
    }
    for (const rule of grammar.rules.values()) {
      if (rule.origin === "skip") continue;
      const uses = instances.get(rule.span.file)?.get(rule.span.start) ?? [];
      if (uses.length > 1 && uses[0] === rule) this.#families.push({ name: namer.type(pascalCase(rule.name)), uses });
      const name = namer.type(
        rule.instance
          ? `${pascalCase(rule.name)}${uses.length > 1 ? uses.indexOf(rule) + 1 : ""}`
          : pascalCase(rule.id),
      );
      this.#ruleNames.set(rule.id, name);
      if (facts.shape(rule.body) === "one") this.#aliasNames.set(`rule ${rule.id}`, name);
    }
  }

  /** The name of the type of a rule's value. */
  nameOfRule(id: string): string {
    return this.#ruleNames.get(id) ?? "unknown";
  }

  /** The names that have been made up for aliases so far, by key. */
  madeUpNames(): Map<string, string> {
    const ofRules = new Set(this.#ruleNames.values());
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
    const { grammar, facts, types, aliases } = this.#analysis;
    const result = [...grammar.rules.values()].flatMap((rule): TypeDeclaration[] => {
      const name = this.#ruleNames.get(rule.id);
      if (name === undefined) return [];
      const shape = facts.shape(rule.body);
      const item = shape === "one" ? aliases.printable(`rule ${rule.id}`) : types.itemOfRule(rule.id);
      const definition = rule.type ? textOf(rule.type).trim() : this.print(valueOf(item, shape, rule.style.full));
      return [{ name, definition, rule, exported: !this.#families.some(({ uses }) => uses.includes(rule)) }];
    });
    for (const { name, uses } of this.#families) {
      result.push({
        name,
        definition: uses.map(({ id }) => this.nameOfRule(id)).join(" | "),
        rule: undefined,
        exported: true,
      });
    }
    const ofRules = new Set(this.#ruleNames.values());
    for (const [key, name] of this.#aliasNames) {
      if (!ofRules.has(name))
        result.push({ name, definition: this.print(aliases.printable(key)), rule: undefined, exported: false });
    }
    return result;
  }

  #member(type: Type): string {
    switch (type.kind) {
      case "primitive":
        return type.name;
      case "constant":
        return typeof type.value === "string" ? quote(type.value) : String(type.value);
      case "union":
        return this.print(type);
      case "array":
        return type.full ? this.#results(type.item, this.#runtime("NoNames")) : this.#array(type.item);
      case "record":
        return this.#results(type.items, `{ ${type.fields.map((field) => this.#field(field)).join("; ")} }`);
      case "dict":
        return this.#results(type.items, `{ [key: string]: ${this.print(type.value)} }`);
      case "alias":
        return this.#alias(type.key);
      case "action":
        return this.#actionResults.get(type.id) ?? "unknown";
      case "written":
        return type.text;
      case "part": {
        const whole = `NonNullable<${this.print(type.of)}>`;
        return type.field === undefined ? `${this.#runtime("ItemOf")}<${whole}>` : `${whole}[${quote(type.field)}]`;
      }
    }
  }

  #array(item: Type): string {
    const text = this.print(item);
    return /^[\w$]+$/.test(text) ? `${text}[]` : `(${text})[]`;
  }

  #results(items: Type | undefined, names: string): string {
    return items ? `${this.#runtime("Results")}<${this.#array(items)}, ${names}>` : names;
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
      const name = this.#namer.type(`${pascalCase(rule)}${{ item: "Item", operand: "Operand", part: "Part" }[role]}`);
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
