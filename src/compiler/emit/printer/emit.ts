import { CHANGES_CONTEXT } from "../../analysis/traits.js";
import type { Type } from "../../analysis/type.js";
import { pascalCase } from "../../types/namer.js";
import { bodyOf, parametersOf } from "../../types/user-code.js";
import { referencesIn } from "../code/references.js";
import { lineComments } from "../comments.js";
import type { Conventions } from "../conventions.js";
import { sourceLine, stemAt, wordFor } from "../describe.js";
import type { Emitter } from "../emitter.js";
import { typeOfPrintFunction } from "../../types/public-api.js";
import type { RuleId, Skip, SourceExpression, UserCode } from "../../model/expression.js";
import type { SourceRule } from "../../model/grammar.js";
import { findAll } from "../../model/walk.js";
import { idInRole } from "../../plan/lexical.js";
import { mentionsIn, quote } from "../../text/typescript.js";
import { FormWriter, type Links } from "./forms.js";
import { form, list, object, strings, type Fields } from "./notation.js";
import { regexLiteral } from "./patterns.js";
import { isReadBack } from "../../analysis/print-functions.js";
import { printedShape } from "./scope-forms.js";

/** Declares a function for each rule that describes it to the printer's runtime. Returns the body of `print`. */
export function emitPrinter(emitter: Emitter, conventions: Conventions): string {
  return new PrinterWriter(emitter, conventions).write();
}

class PrinterWriter implements Links {
  readonly #emitter: Emitter;
  readonly #conventions: Conventions;
  readonly #forms: FormWriter;
  readonly #usualSkip: Skip;
  readonly #changesContext: boolean;
  readonly #names = new Map<RuleId, string>();
  /** The top-level names that the declaration being written refers to. */
  #uses = new Set<string>();
  #rule: RuleId = "";

  constructor(emitter: Emitter, conventions: Conventions) {
    const { analysis } = emitter.input;
    const { grammar, facts } = analysis;
    this.#emitter = emitter;
    this.#conventions = conventions;
    this.#forms = new FormWriter(analysis, this);
    this.#usualSkip = facts.rule(grammar.entries[0] ?? "").skip;
    this.#changesContext = [...grammar.rules.values()].some(({ body }) => facts.traits(body) & CHANGES_CONTEXT);
  }

  write(): string {
    const { scope, input, declarations } = this.#emitter;
    const { grammar, facts } = input.analysis;
    const rules = [...grammar.rules.values()];
    const entries = grammar.entries.map((id) => {
      const shape = printedShape(facts.shape(facts.rule(id).body));
      // Under a name such as `toString`, TypeScript takes its hint for the type from `Object`.
      const literal = shape && `${quote(shape)}${id in Object.prototype ? " as const" : ""}`;
      return `${id === "__proto__" ? `[${quote(id)}]` : quote(id)}: ${object({ rule: this.rule(id), shape: literal })}`;
    });
    const table = object({
      entries: `{ ${entries.join(", ")} }`,
      first: quote(grammar.entries[0] ?? ""),
      skip: this.#usualSkip && this.rule(this.#usualSkip),
      spans: rules.some(({ style }) => style.spans),
      located: rules.some(({ body }) => findAll(body, "located").length > 0),
      changesContext: this.#changesContext,
      safeParse: scope.local("safeParse"),
    });
    const printer = this.#emitter.once(
      "printer",
      "state",
      "PRINTER",
      (name) => `const ${name}: ${scope.local("PrintGrammar")} = ${table};`,
    );

    for (const [id, name] of this.#names) {
      const rule = facts.rule(id);
      this.#rule = id;
      this.#uses = new Set([scope.local("PrintForm")]);
      const body = rule.print ? this.#custom(rule, scope.userCode(rule.print, "expression")) : this.#forms.ofRule(id);
      const comment = rule.origin === "skip" ? "What is skipped." : `The rule \`${rule.title}\`, for printing.`;
      const text = `${lineComments(comment)}\nfunction ${name}(): ${scope.local("PrintForm")} {\nreturn ${body};\n}`;
      declarations.add({ section: "helpers", name, text, uses: [...this.#uses] });
    }
    return `${scope.local("printWithGrammar")}(${printer}, value, options)`;
  }

  rule(id: RuleId): string {
    let name = this.#names.get(id);
    if (name === undefined) {
      const { scope, input } = this.#emitter;
      const { source, role } = input.analysis.facts.rule(id);
      name = scope.namer.topLevel(`formOf${scope.stemOf(source)}${role === "skipping" ? "Skipping" : ""}`);
      this.#names.set(id, name);
    }
    return this.#use(name);
  }

  part(node: SourceExpression, form: string): string {
    const { scope } = this.#emitter;
    const wanted = `formOf${stemAt(node.span, this.#rule, this.#emitter)}${pascalCase(wordFor(node, this.#emitter) ?? "part")}`;
    const name = this.#emitter.once(`form ${form}`, "helpers", wanted, (declared) => ({
      text: `${lineComments(sourceLine(node.span))}\nfunction ${declared}(): ${scope.local("PrintForm")} {\nreturn ${form};\n}`,
      uses: [...this.#uses],
    }));
    return `${this.#use(name)}()`;
  }

  skip(skip: Skip): string | undefined {
    if (skip === this.#usualSkip) return undefined;
    return skip !== undefined && this.#emitter.input.analysis.grammar.rules.has(skip) ? this.rule(skip) : "null";
  }

  wordChars(source: string): string {
    const declare = (name: string): { text: string; uses: string[] } => ({
      text: `const ${name} = ${regexLiteral({ source, flags: "" })};`,
      uses: [],
    });
    return this.#use(this.#emitter.once(`printer's word ${source}`, "constants", "KEYWORD_NEIGHBOUR", declare));
  }

  condition(code: UserCode): Fields {
    const { scope } = this.#emitter;
    const { analysis } = this.#emitter.input;
    const signature = analysis.types.signatures.get(code.id);
    if (!signature) return {};
    const unused = this.#emitter.input.inferred.unusedParameters.get(code.id);
    const parameters = parametersOf(signature, analysis, scope).filter(({ name }) => !unused?.has(name));
    // A list grows and a context changes while the parser runs, so the printer cannot tell what the condition saw.
    const lists = findAll(analysis.facts.rule(signature.rule).body, "bind").filter((each) => each.list);
    const varies = (name: string): boolean =>
      name === "$context" ? this.#changesContext : lists.some((each) => each.name === name);
    if (parameters.some(({ name }) => varies(name))) return {};
    const head = parameters.map(({ name, type }) => `${name}: ${type}`).join(", ");
    this.#useTypes([...referencesIn(head), ...code.mentions]);
    return {
      names: strings(parameters.map(({ name }) => name)),
      holds: `(${head}): unknown => ${bodyOf(signature, scope).text}`,
    };
  }

  #use(name: string): string {
    this.#uses.add(name);
    return name;
  }

  /** Of the module's own names, the user's code can only mean types and the public functions. */
  #useTypes(names: Iterable<string>): void {
    for (const name of names) if (/^\p{Lu}(?:$|.*\p{Ll})/u.test(name)) this.#use(name);
  }

  #custom(rule: SourceRule, code: string): string {
    const { scope, input, facts: planned } = this.#emitter;
    const { facts, types } = input.analysis;
    const shape = facts.shape(rule.body);
    const body = this.#forms.ofRule(rule.id);
    this.#useTypes([...mentionsIn(code), scope.types.nameOfRule(rule.source)]);
    const match =
      isReadBack(rule, facts) && planned.grammar.rules.has(idInRole(rule.id, "entry"))
        ? this.#use(this.#conventions.functionFor(this.#conventions.entryVariant(idInRole(rule.id, "entry"))))
        : undefined;
    const custom = form("custom", {
      write: `${code} satisfies ${typeOfPrintFunction(rule, scope)}`,
      types: shape === "none" || shape === "many" ? undefined : this.#typeofs(types.itemOfRule(rule.source)),
      read:
        match &&
        `(text, options) => ${this.#use(scope.local("runParser"))}(${this.#use(scope.state)}, { match: ${match} }, text, options)`,
      dropped: shape === "none",
      skip: this.#forms.leadingSkip(rule.body),
      body: shape === "many" ? form("group", { body }) : body,
    });
    if (shape === "many") return form("ungroup", { body: custom });
    return shape === "optional" ? form("choice", { winner: quote("any"), alternatives: list([custom, body]) }) : custom;
  }

  /** What `typeof` can say of an item of this type, if that is known. */
  #typeofs(item: Type): string | undefined {
    const { scope, input } = this.#emitter;
    const names = input.analysis.aliases.concrete(item).map((type) => {
      if (type.kind === "constant") return typeof type.value;
      if (type.kind === "array" || type.kind === "record" || type.kind === "dict") return "object";
      return /^(?:string|number|boolean|bigint|undefined)$/.exec(scope.types.print(type))?.[0];
    });
    return names.every((name) => name !== undefined) ? strings(new Set(names)) : undefined;
  }
}
