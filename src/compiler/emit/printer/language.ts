import { isReadBack } from "../../analysis/print-functions.js";
import { CHANGES_CONTEXT } from "../../analysis/traits.js";
import type { Type } from "../../analysis/type.js";
import type { SourceRule } from "../../model/grammar.js";
import { findAll } from "../../model/walk.js";
import { idInRole } from "../../plan/lexical.js";
import { mentionsIn, quote } from "../../text/typescript.js";
import { typeOfPrintFunction } from "../../types/public-api.js";
import { Conventions } from "../conventions.js";
import type { Emitter } from "../emitter.js";
import { regexLiteral, strings, type Fields } from "./notation.js";

// What the compiled printer and the search both tell the runtime.

export function changesContext({ input }: Emitter): boolean {
  const { grammar, facts } = input.analysis;
  return [...grammar.rules.values()].some(({ body }) => facts.traits(body) & CHANGES_CONTEXT);
}

/** The fields of the runtime's `PrintedLanguage`. */
export function languageFields(emitter: Emitter): Fields {
  const { rules, entries } = emitter.input.analysis.grammar;
  return {
    first: quote(entries[0] ?? ""),
    spans: [...rules.values()].some(({ style }) => style.spans),
    located: [...rules.values()].some(({ body }) => findAll(body, "located").length > 0),
    changesContext: changesContext(emitter),
    safeParse: emitter.scope.local("safeParse"),
  };
}

/** An entry's name as the key of an object. */
export function entryKey(id: string): string {
  return id === "__proto__" ? `[${quote(id)}]` : quote(id);
}

/** The constant with the characters that may not touch a keyword. */
export function wordCharsConstant(source: string, emitter: Emitter): string {
  return emitter.once(`printer's word ${source}`, "constants", "KEYWORD_NEIGHBOUR", (name) => ({
    text: `const ${name} = ${regexLiteral({ source, flags: "" })};`,
    uses: [],
  }));
}

/** Of the module's own names, the user's code can only mean types and the public functions. */
export function typesAmong(names: Iterable<string>): string[] {
  return [...names].filter((name) => /^\p{Lu}(?:$|.*\p{Ll})/u.test(name));
}

/** A rule's `@print`: its code, the names that this refers to, and what `typeof` says of its values if that is known. */
export function printFunctionOf(
  rule: SourceRule,
  emitter: Emitter,
): { code: string; uses: string[]; types: string | undefined } {
  const { scope, input } = emitter;
  const { facts, types } = input.analysis;
  const code = rule.print ? scope.userCode(rule.print, "expression") : "";
  const shape = facts.shape(rule.body);
  return {
    code: `${code} satisfies ${typeOfPrintFunction(rule, scope)}`,
    uses: typesAmong([...mentionsIn(code), scope.types.nameOfRule(rule.source)]),
    types: shape === "none" || shape === "many" ? undefined : typeofs(types.itemOfRule(rule.source), emitter),
  };
}

function typeofs(item: Type, { scope, input }: Emitter): string | undefined {
  const names = input.analysis.aliases.concrete(item).map((type) => {
    if (type.kind === "constant") return typeof type.value;
    if (type.kind === "array" || type.kind === "record" || type.kind === "dict") return "object";
    return /^(?:string|number|boolean|bigint|undefined)$/.exec(scope.types.print(type))?.[0];
  });
  return names.every((name) => name !== undefined) ? strings(new Set(names)) : undefined;
}

/** The function that parses the text from a rule's `@print`, if that can be done apart. */
export function parserOfCustom(rule: SourceRule, emitter: Emitter, conventions: Conventions): string | undefined {
  const entry = idInRole(rule.id, "entry");
  const exists = isReadBack(rule, emitter.input.analysis.facts) && emitter.facts.grammar.rules.has(entry);
  return exists ? conventions.functionFor(conventions.entryVariant(entry)) : undefined;
}
