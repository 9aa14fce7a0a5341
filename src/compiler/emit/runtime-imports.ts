import type { RuntimeDeclaration, RuntimeFeature } from "../embedded/runtime.js";
import { quote } from "../text/typescript.js";
import type { ModuleScope } from "../types/module-scope.js";
import { isInFormat1 } from "./format-1.js";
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
  "append",
  "appendAll",
  "putEntry",
  "keyIn",
  "makeRecord",
  "packRecord",
  "makeList",
  "operatorBase",
  "pushOperator",
  "afterCodePoint",
  "afterLineEnd",
  "lineAfter",
  "tokenLeaf",
  "ruleNode",
  "namedItem",
  "outlineToken",
  "outlineNode",
  "outlineAround",
  "probeToken",
  "enterRule",
  "leaveRule",
  "enterLoop",
  "noteRound",
  "leaveLoop",
  "lastOutcome",
  "isFirstVisit",
  "isNewOutcome",
  "keepOutcome",
  "recallOutcome",
  "matchInCycle",
  "offerMatch",
  "continueShortest",
]);

/** A unique symbol loses its type in a constant, and `isolatedDeclarations` wants one on what is exported. */
const ANNOTATED = new Set(["FAIL", "createLocator"]);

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

/** Whether an import by name could fail to link beside an older runtime. Types and `require` never do. */
export function needsNamespace({ name, isType }: RuntimeDeclaration, dialect: Dialect): boolean {
  return !isType && !isInFormat1(name) && hasImportBindings(dialect);
}

function hasImportBindings(dialect: Dialect): boolean {
  return dialect === "ts" || dialect === "js";
}

/** The paragraphs that bring the runtime into a parser. */
export function importStatements(imports: readonly RuntimeImport[], dialect: Dialect, local: LocalName): string[] {
  const isHot = ({ name }: RuntimeDeclaration): boolean => HOT.has(name) && hasImportBindings(dialect);
  const isNew = (each: RuntimeDeclaration): boolean => !isHot(each) && needsNamespace(each, dialect);
  const isNamed = (each: RuntimeDeclaration): boolean => !isHot(each) && !isNew(each);
  const statements = [
    ...imports.flatMap(({ source, declarations }) => namedImport(declarations.filter(isNamed), source, dialect, local)),
    ...imports
      .filter(({ declarations }) => !declarations.every(isNamed))
      .map(({ source, namespace }) => `import * as ${namespace} from ${quote(source)};`),
  ];
  const constants = (comment: string, isWanted: (declaration: RuntimeDeclaration) => boolean): string[] => {
    const lines = imports.flatMap(({ declarations, namespace }) =>
      declarations
        .filter(isWanted)
        .map(({ name }) => name)
        .sort()
        .map((name) => {
          const type = ANNOTATED.has(name) && dialect === "ts" ? `: typeof ${namespace}.${name}` : "";
          return `const ${local(name)}${type} = ${namespace}.${name};`;
        }),
    );
    return lines.length > 0 ? [[`// ${comment}`, ...lines].join("\n")] : [];
  };
  return [
    statements.join("\n"),
    ...constants("Engines inline these more cheaply than imports.", isHot),
    ...constants("Not imported by name, so that a runtime without them can say that it is too old.", isNew),
  ];
}
