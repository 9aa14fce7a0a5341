import { INDENTED_SKIP } from "../analysis/first-sets.js";
import { RECOVERS } from "../analysis/traits.js";
import type { RuleId } from "../model/expression.js";
import { entryId, STREAM_ITEM } from "../plan/lexical.js";
import { emitPrinter, printedType } from "./printer/emit.js";
import { textOf } from "../text/source.js";
import { propertyKey, quote } from "../text/typescript.js";
import type { Conventions } from "./conventions.js";
import type { Emitter } from "./emitter.js";
import type { ModuleScope } from "../types/module-scope.js";
import { searchFields } from "./search.js";
import type { Analysis } from "../analysis/analysis.js";

/** A public function, without its body. */
export interface PublicFunction {
  readonly name: string;
  readonly doc: string;
  /** Type parameters, parameters and the return type. */
  readonly signature: string;
}

/** `export` before a declaration of `name`, or an export under its real name where the user's code has taken that. */
export function exported(
  name: string,
  declaration: (local: string) => string,
  scope: ModuleScope,
  isType = false,
): string {
  const local = scope.local(name);
  return local === name
    ? `export ${declaration(local)}`
    : `${declaration(local)}\nexport ${isType ? "type " : ""}{ ${local} as ${name} };`;
}

/** The type of the result of each entry rule, by its name. Only a grammar with several has one. */
export function entriesType({ grammar }: Analysis, scope: ModuleScope): string | undefined {
  const fields = grammar.entries.map((entry) => `${propertyKey(entry)}: ${scope.types.nameOfRule(entry)};`);
  return fields.length > 1
    ? exported("Entries", (name) => `interface ${name} {\n${fields.join("\n")}\n}`, scope, true)
    : undefined;
}

export function publicFunctions({ grammar, types }: Analysis, scope: ModuleScope): PublicFunction[] {
  const [first = "", ...others] = grammar.entries;
  const start = others.length > 0 ? scope.startParameter : quote(first);
  const generic = others.length > 0 ? `<${start} extends keyof ${scope.local("Entries")} = ${quote(first)}>` : "";
  const value = others.length > 0 ? `${scope.local("Entries")}[${start}]` : scope.types.nameOfRule(first);
  const context = grammar.contextType && textOf(grammar.contextType).trim();
  const needsContext = context !== undefined && !/^(?:unknown|any)$|(?:^|\|)\s*undefined\s*(?:$|\|)/.test(context);
  const optionsOf = (type: string): string =>
    needsContext ? `options: ${type} & { readonly context: ${context} }` : `options?: ${type}`;
  const options = optionsOf(`${scope.local("ParseOptions")}<${start}${context ? `, ${context}` : ""}>`);
  const match = `${scope.local("Match")}<${value}>`;
  const replace = `(value: ${value}, match: ${match}) => unknown`;
  const functions = [
    {
      name: "parse",
      doc: "Parses all of `text`. Throws a `ParseError` if the grammar rejects it.",
      signature: `${generic}(text: string, ${options}): ${value}`,
    },
    {
      name: "safeParse",
      doc: "Like `parse`, but returns the error.",
      signature: `${generic}(text: string, ${options}): ${scope.local("ParseResult")}<${value}>`,
    },
    {
      name: "scan",
      doc: "Every non-empty match in `text`, from left to right.",
      signature: `${generic}(text: string, ${options}): Generator<${match}, void, undefined>`,
    },
    {
      name: "transform",
      doc: "`text` with each match replaced by the result of `replace`, or else by its value.",
      signature: `${generic}(text: string, ${needsContext ? `replace: (${replace}) | undefined` : `replace?: ${replace}`}, ${options}): string`,
    },
  ];
  if (grammar.printer) {
    const printOptions = optionsOf(`${scope.local("PrintOptions")}<${start}${context ? `, ${context}` : ""}>`);
    functions.push({
      name: "print",
      doc: "A text that parses to `value`. Throws a `PrintError` if the grammar has none.",
      signature: `${generic}(value: ${printedType(value, grammar, scope)}, ${printOptions}): string`,
    });
  }
  if (!grammar.stream) return functions;
  const streamOptions = optionsOf(`${scope.local("StreamOptions")}${context ? `<${context}>` : ""}`);
  const signature = `(chunks: ${scope.local("Chunks")}, ${streamOptions}): AsyncGenerator<${scope.types.print(types.itemOfRule(first))}, void, undefined>`;
  return [
    ...functions,
    {
      name: "parseStream",
      doc: "The items in a stream of strings or UTF-8 bytes, each as soon as it is certain.",
      signature,
    },
  ];
}

/** The field of an `ItemRule` that tells an empty item from one that consumed something. */
function firstTokenField(emitter: Emitter, conventions: Conventions): string[] {
  const { facts, scope } = emitter;
  const { body } = facts.rule(STREAM_ITEM);
  const skips = facts.skipsBeforeFirstToken(body);
  const [skip] = skips;
  if (!facts.nullable(body)) return [];
  if (skips.length > 1) {
    return [
      `firstToken: (p: number): number => ${emitter.runtime("markedToken")}(${scope.state}, p, ${scope.state}.pos)`,
    ];
  }
  if (skip === undefined || skip === INDENTED_SKIP) return [];
  return [`firstToken: ${conventions.skipFunction(skip)}`];
}

/** Declares the functions that the module exports, and the tables of entry rules behind them. */
export function emitApi(emitter: Emitter, conventions: Conventions): void {
  const { facts, scope, input, declarations } = emitter;
  const { entries } = input.analysis.grammar;
  const { state } = scope;
  const call = (name: string, ...args: string[]): string => `${scope.local(name)}(${args.join(", ")})`;
  const matchField = (id: RuleId): string => `match: ${conventions.functionFor(conventions.entryVariant(id))}`;
  const skipField = (id: RuleId): string[] => {
    const { skip } = facts.rule(id);
    return skip === undefined ? [] : [`skip: ${conventions.skipFunction(skip)}`];
  };

  /** The expression for the entry that `options` asks for. */
  const table = (wanted: string, type: string, fields: (id: RuleId) => string[]): string => {
    const key = scope.startParameter;
    const all = scope.local("Entries");
    const annotation = entries.length > 1 ? `: { [${key} in keyof ${all}]: ${scope.local(type)}<${all}[${key}]> }` : "";
    const rows = entries.map((id) =>
      `[${quote(id)}]: { ${[matchField(entryId(id)), ...fields(entryId(id))].join(", ")} }`.replace(
        /^\[("(?!__proto__")[^"]*")\]/,
        "$1",
      ),
    );
    const name = emitter.once(
      wanted,
      "state",
      wanted,
      (each) => `const ${each}${annotation} = {\n${rows.join(",\n")} };`,
    );
    return call("chooseEntry", name, quote(entries[0] ?? ""), "options");
  };
  const recovers = entries.some((id) => facts.traits(facts.rule(entryId(id)).body) & RECOVERS);
  const entry = table("ENTRIES", "EntryRule", skipField);
  const search = table("SEARCHES", "SearchRule", (id) => searchFields(id, emitter, conventions));
  const first = input.analysis.facts.rule(entries[0] ?? "").body;
  const bodies: Record<string, () => string> = {
    parse: () => call("valueOrThrow", call("safeParse", "text", "options")),
    safeParse: () => call(recovers ? "runRecovering" : "runParser", state, entry, "text", "options"),
    scan: () => call("scanText", state, search, "text", "options"),
    transform: () => call("replaceMatches", "text", call("scan", "text", "options"), "replace"),
    print: () => emitPrinter(emitter, conventions),
    parseStream: () => {
      const fields = [
        matchField(STREAM_ITEM),
        ...skipField(STREAM_ITEM),
        ...firstTokenField(emitter, conventions),
        `atLeastOne: ${first.kind === "repeat" && first.min > 0}`,
      ];
      return call("streamItems", state, `{ ${fields.join(", ")} }`, "chunks", "options");
    },
  };

  const entriesText = entriesType(input.analysis, scope);
  if (entriesText) {
    const text = `/** The result of each entry rule, by the name that the option \`start\` takes. */\n${entriesText}`;
    declarations.add({ section: "types", name: scope.local("Entries"), text, root: true });
  }
  for (const { name, doc, signature } of publicFunctions(input.analysis, scope)) {
    const text = `/** ${doc} */\n${exported(name, (local) => `function ${local}${signature} {\nreturn ${bodies[name]?.()};\n}`, scope)}`;
    declarations.add({ section: "api", name: scope.local(name), text, root: true });
  }
}
