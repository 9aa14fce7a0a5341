import type { RuntimeDeclaration, RuntimeFeature } from "../embedded/runtime.js";
import { quote } from "../text/typescript.js";
import type { ModuleScope } from "../types/module-scope.js";
import { namedImport, type Dialect, type LocalName } from "./module-syntax.js";

/** What a parser imports from one module of the runtime. */
export interface RuntimeImport {
  readonly source: string;
  readonly declarations: readonly RuntimeDeclaration[];
  /** The name under which the module as a whole is imported, if that is needed. */
  readonly namespace: string;
}

/** What a parser calls for every token. Engines inline a constant of the module itself more cheaply than an import. */
const HOT = new Set([
  "FAIL",
  "fail",
  "peekStream",
  "noteReach",
  "detach",
  "matchRegex",
  "startsWithFolded",
  "numberIn",
  "putEntry",
  "keyIn",
  "makeRecord",
  "packRecord",
  "makeList",
  "operatorBase",
  "pushOperator",
  "afterCodePoint",
  "afterLineEnd",
]);

export function importsOf(
  used: readonly RuntimeDeclaration[],
  sourceOf: (feature: RuntimeFeature) => string,
  scope: ModuleScope,
): RuntimeImport[] {
  return [...new Set(used.map(({ feature }) => sourceOf(feature)))].map((source) => {
    const declarations = used.filter(({ feature }) => sourceOf(feature) === source);
    const wanted = source === sourceOf("core") ? "runtime" : `${declarations[0]?.feature}Runtime`;
    return { source, declarations, namespace: scope.namer.topLevel(wanted) };
  });
}

/** The paragraphs that bring the runtime into a parser. */
export function importStatements(imports: readonly RuntimeImport[], dialect: Dialect, local: LocalName): string[] {
  // What `require` gives is a constant already.
  const isHot = ({ name }: RuntimeDeclaration): boolean => HOT.has(name) && (dialect === "ts" || dialect === "js");
  const named = imports.flatMap(({ source, declarations }) =>
    namedImport(
      declarations.filter((each) => !isHot(each)),
      source,
      dialect,
      local,
    ),
  );
  const withHot = imports.filter(({ declarations }) => declarations.some(isHot));
  const namespaces = withHot.map(({ source, namespace }) => `import * as ${namespace} from ${quote(source)};`);
  const constants = withHot.flatMap(({ declarations, namespace }) =>
    declarations
      .filter(isHot)
      .map(({ name }) => name)
      .sort()
      .map((name) => {
        const type = name === "FAIL" && dialect === "ts" ? `: typeof ${namespace}.FAIL` : "";
        return `const ${local(name)}${type} = ${namespace}.${name};`;
      }),
  );
  const statements = [...named, ...namespaces].join("\n");
  if (constants.length === 0) return [statements];
  return [statements, `// Engines inline these more cheaply than imports.\n${constants.join("\n")}`];
}
