import type { Analysis } from "../analysis/analysis.js";
import type { Grammar, Rule } from "../model/grammar.js";
import { propertyKey, quote } from "../text/typescript.js";
import { editorFunctions } from "./editor-api.js";
import type { ModuleScope } from "./module-scope.js";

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

/** The grammar's own code cannot call `reprint` and the editor's functions, so they are there only `forUsers`. */
export function publicFunctions({ grammar, types }: Analysis, scope: ModuleScope, forUsers = true): PublicFunction[] {
  const [first = "", ...others] = grammar.entries;
  const start = others.length > 0 ? scope.startParameter : quote(first);
  const generic = others.length > 0 ? `<${start} extends keyof ${scope.local("Entries")} = ${quote(first)}>` : "";
  const value = others.length > 0 ? `${scope.local("Entries")}[${start}]` : scope.types.nameOfRule(first);
  const context = grammar.contextType && scope.userCode(grammar.contextType, "type").trim();
  const needsContext = context !== undefined && !/^(?:unknown|any)$|(?:^|\|)\s*undefined\s*(?:$|\|)/.test(context);
  const optionsOf = (type: string): string =>
    needsContext ? `options: ${type} & { readonly context: ${context} }` : `options?: ${type}`;
  const parseOptions = `${scope.local("ParseOptions")}<${start}${context ? `, ${context}` : ""}>`;
  const options = optionsOf(parseOptions);
  const scanOptions = optionsOf(`${parseOptions} & { readonly overlap?: boolean | undefined }`);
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
      signature: `${generic}(text: string, ${scanOptions}): Generator<${match}, void, undefined>`,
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
    // The user's own code may export that name.
    if (forUsers && scope.local("reprint") === "reprint")
      functions.push({
        name: "reprint",
        doc: "The text for `value` that differs least from `text`, with its comments and layout.",
        signature: `${generic}(text: string, value: ${printedType(value, grammar, scope)}, ${printOptions}): string`,
      });
  }
  if (grammar.editor && forUsers) functions.push(...editorFunctions(generic, parseOptions, scope));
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

/** What the function in a rule's `@print` must be. */
export function typeOfPrintFunction({ source }: Rule, scope: ModuleScope): string {
  return `(value: ${scope.types.nameOfRule(source)}) => string | undefined`;
}

/** What `print` takes for a result of the type `value`: that, or the same as plain data, with or without spans. */
function printedType(value: string, { rules }: Grammar, scope: ModuleScope): string {
  const styles = [...rules.values()].map(({ style }) => style);
  const isFull = styles.some(({ full }) => full);
  const plain = isFull ? `${scope.local("PlainResult")}<${value}>` : value;
  const relaxed = styles.some(({ spans }) => spans) ? `${scope.local("SpansOptional")}<${plain}>` : plain;
  return relaxed === value ? value : `${value} | ${relaxed}`;
}
