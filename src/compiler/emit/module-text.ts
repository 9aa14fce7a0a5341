import { runtimeClosure, runtimeText } from "../embedded/runtime-code.js";
import type { RuntimeDeclaration } from "../embedded/runtime.js";
import type { Target } from "../options.js";
import type { Declaration } from "./declarations.js";
import { namedExport, RUNTIME_FORMS, type Dialect, type LocalName } from "./module-syntax.js";
import { importStatements, type RuntimeImport } from "./runtime-imports.js";

/** What a parser's module is made of. */
export interface ModuleParts {
  readonly header: string;
  /** What the module itself names of the runtime. */
  readonly uses: readonly RuntimeDeclaration[];
  /** Where those come from. Undefined if the runtime goes inside the module. */
  readonly imports: readonly RuntimeImport[] | undefined;
  readonly reexported: readonly RuntimeDeclaration[];
  /** The `%code` blocks. */
  readonly code: readonly string[];
  readonly types: readonly Declaration[];
  readonly functions: readonly Declaration[];
  /** They call the runtime as the module loads, and so follow it. */
  readonly constants: readonly Declaration[];
  /** The public functions, as a declaration file has them. */
  readonly signatures: readonly Declaration[];
  readonly local: LocalName;
}

/** The module as TypeScript. For another target, that lacks what is only a type, and imports as the target does. */
export function moduleText(parts: ModuleParts, target: Target): string {
  const textsOf = (declarations: readonly Declaration[]): string[] => declarations.map(({ text }) => text);
  const reexport = namedExport(parts.reexported, target, parts.local);
  const paragraphs = [
    parts.header,
    ...(parts.imports ? importStatements(parts.imports, target, parts.local) : []),
    ...parts.code,
    ...(target === "cjs" ? [] : [reexport]),
    ...(target === "ts" ? textsOf(parts.types) : []),
    ...textsOf(parts.functions),
    ...(parts.imports ? [] : inlinedRuntime(parts.uses, target, parts.local)),
    ...textsOf(parts.constants),
    ...(target === "cjs" ? [reexport] : []),
  ];
  return `${paragraphs.join("\n\n")}\n`;
}

export function inlinedRuntime(uses: readonly RuntimeDeclaration[], dialect: Dialect, rename: LocalName): string[] {
  const form = RUNTIME_FORMS[dialect];
  const names = uses.map(({ name }) => name);
  return [
    "// The parts of Descant's runtime that this parser uses.",
    ...runtimeClosure(names, form).map(({ name }) => runtimeText(name, form, { rename })),
  ];
}
