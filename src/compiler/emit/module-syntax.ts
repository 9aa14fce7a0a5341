import type { RuntimeForm } from "../embedded/runtime-code.js";
import type { RuntimeDeclaration } from "../embedded/runtime.js";
import type { Target } from "../options.js";
import { quote } from "../text/typescript.js";

/** What a file is written in: the language of a target, or that of declaration files. */
export type Dialect = Target | "declarations";

export const RUNTIME_FORMS: Readonly<Record<Dialect, RuntimeForm>> = {
  ts: "typescript",
  js: "javascript",
  cjs: "javascript",
  declarations: "declarations",
};

/** Gives the name that a declaration of the runtime has in one module. */
export type LocalName = (name: string) => string;

const sameName: LocalName = (name) => name;

function inDialect(declarations: readonly RuntimeDeclaration[], dialect: Dialect): readonly RuntimeDeclaration[] {
  return RUNTIME_FORMS[dialect] === "javascript" ? declarations.filter(({ isType }) => !isType) : declarations;
}

function specifier(isType: boolean, from: string, to: string, dialect: Dialect): string {
  return `${isType ? "type " : ""}${from}${from === to ? "" : `${dialect === "cjs" ? ":" : " as"} ${to}`}`;
}

/** One statement, or none if there is nothing to import. */
export function namedImport(
  declarations: readonly RuntimeDeclaration[],
  source: string,
  dialect: Dialect,
  local: LocalName = sameName,
): string[] {
  const list = inDialect(declarations, dialect)
    .toSorted((a, b) => Number(a.isType) - Number(b.isType) || (a.name < b.name ? -1 : 1))
    .map(({ name, isType }) => specifier(isType, name, local(name), dialect))
    .join(", ");
  if (list === "") return [];
  return [
    dialect === "cjs" ? `const { ${list} } = require(${quote(source)});` : `import { ${list} } from ${quote(source)};`,
  ];
}

/** In CommonJS these are assignments, which must follow the declarations. */
export function namedExport(
  declarations: readonly RuntimeDeclaration[],
  dialect: Dialect,
  local: LocalName = sameName,
): string {
  const all = inDialect(declarations, dialect);
  if (dialect === "cjs") return all.map(({ name }) => `exports.${name} = ${local(name)};`).join("\n");
  return `export { ${all.map(({ name, isType }) => specifier(isType, local(name), name, dialect)).join(", ")} };`;
}
