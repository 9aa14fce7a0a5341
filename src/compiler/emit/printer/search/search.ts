import { pascalCase } from "../../../types/namer.js";
import { bodyOf, parametersOf } from "../../../types/user-code.js";
import { referencesIn } from "../../code/references.js";
import { lineComments } from "../../comments.js";
import type { Conventions } from "../../conventions.js";
import { sourceLine, stemAt, wordFor } from "../../describe.js";
import type { Emitter } from "../../emitter.js";
import type { RuleId, Skip, SourceExpression, UserCode } from "../../../model/expression.js";
import type { SourceRule } from "../../../model/grammar.js";
import { findAll } from "../../../model/walk.js";
import { quote } from "../../../text/typescript.js";
import {
  changesContext,
  entryKey,
  languageFields,
  parserOfCustom,
  printFunctionOf,
  typesAmong,
  wordCharsConstant,
} from "../language.js";
import { FormWriter, type Links } from "./forms.js";
import { form, list, object, strings, type Fields } from "../notation.js";
import { printedShape } from "./scope-forms.js";

/** Declares a function for each rule that describes it to the search. Returns the name of the function that runs that. */
export function emitSearch(emitter: Emitter, conventions: Conventions): string {
  return new SearchWriter(emitter, conventions).write();
}

class SearchWriter implements Links {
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
    this.#changesContext = changesContext(emitter);
  }

  write(): string {
    const { scope, input, declarations } = this.#emitter;
    const { grammar, facts } = input.analysis;
    const entries = grammar.entries.map((id) => {
      const shape = printedShape(facts.shape(facts.rule(id).body));
      // Under a name such as `toString`, TypeScript takes its hint for the type from `Object`.
      const literal = shape && `${quote(shape)}${id in Object.prototype ? " as const" : ""}`;
      return `${entryKey(id)}: ${object({ rule: this.rule(id), shape: literal })}`;
    });
    const table = object({
      entries: `{ ${entries.join(", ")} }`,
      skip: this.#usualSkip && this.rule(this.#usualSkip),
      ...languageFields(this.#emitter),
    });
    const forms = this.#emitter.once(
      "forms",
      "state",
      "FORMS",
      (name) => `const ${name}: ${scope.local("PrintGrammar")} = ${table};`,
    );

    for (const [id, name] of this.#names) {
      const rule = facts.rule(id);
      this.#rule = id;
      this.#uses = new Set([scope.local("PrintForm")]);
      const body = rule.print ? this.#custom(rule) : this.#forms.ofRule(id);
      const comment = rule.origin === "skip" ? "What is skipped." : `The rule \`${rule.title}\`, for the search.`;
      const text = `${lineComments(comment)}\nfunction ${name}(): ${scope.local("PrintForm")} {\nreturn ${body};\n}`;
      declarations.add({ section: "helpers", name, text, uses: [...this.#uses] });
    }
    const head = `(value: unknown, options: ${scope.local("PrintOptions")}): string`;
    return this.#emitter.once(
      "search",
      "helpers",
      "searchForText",
      (name) => `function ${name}${head} {\nreturn ${scope.local("printWithGrammar")}(${forms}, value, options);\n}`,
    );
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
    return this.#use(wordCharsConstant(source, this.#emitter));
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
    for (const name of typesAmong([...referencesIn(head), ...code.mentions])) this.#use(name);
    return {
      names: strings(parameters.map(({ name }) => name)),
      holds: `(${head}): unknown => ${bodyOf(signature, scope).text}`,
    };
  }

  #use(name: string): string {
    this.#uses.add(name);
    return name;
  }

  #custom(rule: SourceRule): string {
    const { scope, input } = this.#emitter;
    const shape = input.analysis.facts.shape(rule.body);
    const body = this.#forms.ofRule(rule.id);
    const { code, uses, types } = printFunctionOf(rule, this.#emitter);
    const match = parserOfCustom(rule, this.#emitter, this.#conventions);
    for (const name of [...uses, ...(match ? [match] : [])]) this.#use(name);
    const custom = form("custom", {
      write: code,
      types,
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
}
