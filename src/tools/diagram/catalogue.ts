import { namedRules, ruleOf, type SourceGrammar, type SourceRule } from "../../compiler/model/grammar.js";
import { findAll } from "../../compiler/model/walk.js";
import type { Call, Definition } from "../../compiler/syntax/descant.js";
import { docBefore, readGrammar } from "../../compiler/syntax/read.js";
import type { SourceFile, Span } from "../../compiler/text/source.js";

/** A rule as it is written. */
export interface Entry {
  readonly name: string;
  /** Unique on the page. */
  readonly anchor: string;
  readonly file: SourceFile;
  readonly definition: Definition;
  readonly doc: string | undefined;
  /** What it became: one rule for each list of arguments that it is used with. */
  readonly rules: SourceRule[];
}

/** The file's own definitions, then the imported ones that they reach. */
export class Catalogue {
  readonly entries: Entry[] = [];
  readonly #definitions = new Map<SourceFile, Definition[]>();
  readonly #byPosition = new Map<string, Entry>();
  readonly #callees = new Map<string, Entry | undefined>();

  constructor(grammar: SourceGrammar) {
    for (const each of this.#definitionsIn(grammar.file)) this.#add(each.name.text, grammar.file, each);
    const rules = namedRules(grammar);
    const byRule = new Map(rules.map((rule) => [rule.id, this.#entryOf(rule)]));
    for (const rule of rules) byRule.get(rule.id)?.rules.push(rule);
    for (const { body } of grammar.rules.values()) {
      for (const call of findAll(body, "call"))
        this.#callees.set(positionKey(call.span), byRule.get(ruleOf(grammar, call.rule).source));
    }
  }

  /** Spreads, and calls in a rule that is never used, are not in the resolved grammar; those are looked up by name. */
  callee(call: Call, file: SourceFile): Entry | undefined {
    const named = (entry: Entry): boolean => entry.file === file && entry.definition.name.text === call.name.text;
    return this.#callees.get(positionKey({ file, ...call.span })) ?? this.entries.find(named);
  }

  #entryOf({ qualifiedName, nameSpan }: SourceRule): Entry | undefined {
    const { file, start } = nameSpan;
    const definition = this.#definitionsIn(file).find(({ name }) => name.span.start === start);
    return this.#byPosition.get(positionKey(nameSpan)) ?? (definition && this.#add(qualifiedName, file, definition));
  }

  #add(name: string, file: SourceFile, definition: Definition): Entry {
    const namesakes = this.entries.filter((each) => each.name === name).length;
    const anchor = namesakes > 0 ? `${name}-${namesakes + 1}` : name;
    const entry = { name, anchor, file, definition, doc: docBefore(file, definition.span.start), rules: [] };
    this.entries.push(entry);
    this.#byPosition.set(positionKey({ file, ...definition.name.span }), entry);
    return entry;
  }

  #definitionsIn(file: SourceFile): Definition[] {
    const known =
      this.#definitions.get(file) ??
      readGrammar(file, () => {})?.filter((declaration) => declaration.kind === "Definition");
    this.#definitions.set(file, known ?? []);
    return known ?? [];
  }
}

function positionKey({ file, start }: Span): string {
  return `${start} ${file.path}`;
}
