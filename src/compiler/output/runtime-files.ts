import { declarationsInForm, runtimeReferences, runtimeText } from "../embedded/runtime-code.js";
import { runtimeDeclaration, runtimeDeclarations, type RuntimeDeclaration } from "../embedded/runtime.js";
import { runtimeHeader, type RuntimeLayout } from "../emit/marker.js";
import { namedExport, namedImport, RUNTIME_FORMS, type Dialect, type LocalName } from "../emit/module-syntax.js";
import { needsNamespace } from "../emit/runtime-imports.js";
import { reachable } from "../model/graph.js";
import type { ImportExtension, Target } from "../options.js";
import { quote } from "../text/typescript.js";
import { sharedName, sharedSpecifier } from "./shared-names.js";

const CORE = sharedName("core", "split");

/** What parsers of format 1 import from the file of the search, though another feature declares it. */
const KEPT_WITH_SEARCH = ["PrintError", "PrintOptions", "SpansOptional"];

const COMMON_JS_PROLOGUE = '"use strict";\nObject.defineProperty(exports, "__esModule", { value: true });';

export interface SharedFile {
  readonly name: string;
  readonly layout: RuntimeLayout;
  readonly target: Target;
  readonly extension: ImportExtension;
}

/** The names of the shared files that hold these declarations, and of those that they import. The core is first. */
export function sharedFilesFor(uses: readonly RuntimeDeclaration[], layout: RuntimeLayout): string[] {
  const all = [...runtimeDeclarations().values()];
  const fileOf = ({ feature }: RuntimeDeclaration): string => sharedName(feature, layout);
  const needed = reachable(uses.map(fileOf), (file) =>
    all
      .filter((each) => fileOf(each) === file)
      .flatMap(({ name }) => runtimeReferences(name, "typescript").map(runtimeDeclaration).map(fileOf)),
  );
  return [...new Set(all.map(fileOf))].filter((file) => needed.has(file));
}

/** A shared file is the same for all parsers, whichever parts of it they use. */
export function runtimeFileText({ name, layout, target, extension }: SharedFile, dialect: Dialect): string {
  const form = RUNTIME_FORMS[dialect];
  const all = declarationsInForm(form);
  const fileOf = ({ feature }: RuntimeDeclaration): string => sharedName(feature, layout);
  const own = all.filter((each) => fileOf(each) === name);
  const passedOn = all.filter((each) => name === sharedName("print", layout) && KEPT_WITH_SEARCH.includes(each.name));
  const referenced = new Set([
    ...own.flatMap((each) => runtimeReferences(each.name, form)),
    ...passedOn.map((each) => each.name),
  ]);
  const foreign = all.filter((each) => fileOf(each) !== name && referenced.has(each.name));
  const namespaceOf = (each: RuntimeDeclaration): string => (fileOf(each) === CORE ? "core" : each.feature) + "Runtime";
  const imports = [...new Set(foreign.map(fileOf))].flatMap((file) => {
    const source = sharedSpecifier(file, target, extension);
    const declarations = foreign.filter((each) => fileOf(each) === file);
    const named = declarations.filter((each) => !needsNamespace(each, dialect));
    const other = declarations.find((each) => !named.includes(each));
    return [
      ...namedImport(named, source, dialect),
      ...(other ? [`import * as ${namespaceOf(other)} from ${quote(source)};`] : []),
    ];
  });
  const qualified = new Map(
    foreign
      .filter((each) => needsNamespace(each, dialect))
      .map((each) => [each.name, `${namespaceOf(each)}.${each.name}`]),
  );
  const text = runtimeModule(own, dialect, layout, imports, (each) => qualified.get(each) ?? each);
  return passedOn.length > 0 ? `${text}\n${namedExport(passedOn, dialect)}\n` : text;
}

/** These declarations as one module. */
export function runtimeModule(
  declarations: readonly RuntimeDeclaration[],
  dialect: Dialect,
  layout: RuntimeLayout,
  imports: readonly string[] = [],
  rename?: LocalName,
): string {
  const exports = declarations.filter(({ exported }) => exported);
  const paragraphs = [
    runtimeHeader(layout),
    ...(dialect === "cjs" ? [COMMON_JS_PROLOGUE] : []),
    ...(imports.length > 0 ? [imports.join("\n")] : []),
    ...declarations.map(({ name, exported }) =>
      runtimeText(name, RUNTIME_FORMS[dialect], { exported: exported && dialect !== "cjs", rename }),
    ),
    ...(dialect === "cjs" ? [namedExport(exports, dialect)] : []),
    // Without this, a declaration file exports all that it declares.
    ...(dialect === "declarations" && exports.length < declarations.length ? ["export {};"] : []),
  ];
  return `${paragraphs.join("\n\n")}\n`;
}
