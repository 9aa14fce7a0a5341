import { namedRules } from "../../compiler/model/grammar.js";

import type { Checked } from "../../compiler/pipeline.js";
import type { Span } from "../../compiler/text/source.js";
import { ModuleScope } from "../../compiler/types/module-scope.js";
import { parametersOf } from "../../compiler/types/user-code.js";
import { resultNamesOf } from "./result-names.js";
import { keyOf } from "./view.js";

/** The types of a grammar as TypeScript, in plain data that a worker can send. A rule with parameters has several. */
export interface TypeTable {
  /** The definition of each named type. */
  readonly declarations: ReadonlyMap<string, { readonly definition: string; readonly isOfRule: boolean }>;
  /** The names of a rule's types, by the key of its name. */
  readonly rules: ReadonlyMap<string, ReadonlySet<string>>;
  /** By the key of a binding, or by that of an action or a condition, a space and a name in it. */
  readonly names: ReadonlyMap<string, ReadonlySet<string>>;
}

export function typeTableOf({ analysis, inferred }: Checked): TypeTable {
  const scope = new ModuleScope(analysis, inferred);
  const [rules, names] = [new Map<string, Set<string>>(), new Map<string, Set<string>>()];
  const note = (table: typeof rules, key: string, type: string): void =>
    void table.set(key, (table.get(key) ?? new Set<string>()).add(type));
  const plain = namedRules(analysis.grammar);
  const fields = resultNamesOf(plain).names;
  for (const { id, nameSpan } of plain) note(rules, keyOf(nameSpan), scope.types.nameOfRule(id));
  for (const { name, bindings, builder } of fields) {
    const record = builder && analysis.types.record(builder);
    const field = record?.kind === "record" ? record.fields.find((each) => each.name === name) : undefined;
    for (const span of bindings) if (field) note(names, keyOf(span), scope.types.print(field.type));
  }
  for (const signature of analysis.types.signatures.values()) {
    for (const { name, type } of parametersOf(signature, analysis, scope))
      note(names, keyInCode(signature.code.span, name), type);
  }
  const declarations = scope.types
    .declarations()
    .map(({ name, definition, rule }) => [name, { definition, isOfRule: !!rule }] as const);
  return { declarations: new Map(declarations), rules, names };
}

export function keyInCode(code: Span, name: string): string {
  return `${keyOf(code)} ${name}`;
}
