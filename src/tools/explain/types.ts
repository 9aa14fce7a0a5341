import { format } from "prettier";
import type { TypeDeclaration } from "../../compiler/types/type-printer.js";
import type { Checked } from "../../compiler/pipeline.js";
import { ModuleScope } from "../../compiler/types/module-scope.js";
import { reachable } from "../../compiler/model/graph.js";

const STRING_OR_WORD = /"(?:[^"\\]|\\.)*"|[\p{ID_Continue}$]+(?![\p{ID_Continue}$]*\??:)/gu;

/** The words of a type that may be the names of others. */
export function typesMentioned(definition: string): string[] {
  return definition.match(STRING_OR_WORD) ?? [];
}

/** The types of a grammar's rules, as its module declares them. */
export class RuleTypes {
  readonly all: readonly TypeDeclaration[];
  readonly #byName: ReadonlyMap<string, TypeDeclaration>;

  constructor({ analysis, inferred }: Checked) {
    this.all = new ModuleScope(analysis, inferred).types.declarations();
    this.#byName = new Map(this.all.map((each) => [each.name, each]));
  }

  /** `declarations`, then those that they mention and that pass `isWanted`, and so on. */
  withMentioned(
    declarations: readonly TypeDeclaration[],
    isWanted: (each: TypeDeclaration) => boolean,
  ): TypeDeclaration[] {
    const mentioned = ({ definition }: TypeDeclaration): TypeDeclaration[] =>
      typesMentioned(definition)
        .flatMap((word) => this.#byName.get(word) ?? [])
        .filter(isWanted);
    return [...reachable(declarations, mentioned)];
  }
}

export async function formatDeclaration({ name, definition }: TypeDeclaration): Promise<string> {
  return (await format(`type ${name} = ${definition}\n;`, { parser: "babel-ts", printWidth: 100 })).trimEnd();
}
