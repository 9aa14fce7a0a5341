import { dirname, isAbsolute, join, resolve } from "pathe";
import { SHIPPED_GRAMMARS } from "../embedded/grammars.generated.js";
import type { Report } from "../text/diagnostic.js";
import type { Host } from "../text/host.js";
import { sourceFile, type SourceFile, type Span } from "../text/source.js";
import { decodeLiteral } from "./literal.js";
import { readGrammar, spanIn } from "./read.js";
import { readTolerantly, type Reading } from "./recover.js";

/** A grammar file that has been read, with the files it imports. Imports may form cycles. */
export interface Module extends Reading {
  /** How a shipped grammar was imported. Its path does not tell, if the package is linked or installed under another name. */
  shippedAs?: string;
  readonly file: SourceFile;
  readonly imports: { readonly module: Module; readonly prefix: string | undefined; readonly span: Span }[];
}

export interface Loaded {
  /** Undefined if any of the files exceeds a limit. */
  readonly root: Module | undefined;
  readonly paths: readonly string[];
  /** Of all the files. */
  readonly unread: readonly Span[];
}

export function loadModules(rootFile: SourceFile, host: Host, report: Report): Loaded {
  const modules = new Map<string, Module | undefined>();
  const paths = new Set([rootFile.path]);
  let complete = true;

  function load(file: SourceFile): Module | undefined {
    const reading = readTolerantly(file, report);
    const module: Module | undefined = reading && { ...reading, file, imports: [] };
    modules.set(resolve(file.path), module);
    if (!module) complete = false;
    for (const declaration of module?.declarations ?? []) {
      if (declaration.kind !== "Import") continue;
      const span = spanIn(file, declaration.path);
      const specifier = decodeLiteral(declaration.path.text, span, report);
      const imported = open(specifier, span);
      if (imported && specifier.startsWith("descant/grammars/")) imported.shippedAs = specifier;
      if (imported) module?.imports.push({ module: imported, prefix: declaration.prefix?.text, span });
      else module?.unread.push(spanIn(file, declaration));
    }
    return module;
  }

  function open(specifier: string, span: Span): Module | undefined {
    let fromHost: string | undefined;
    try {
      fromHost = host.resolveImport?.(specifier, span.file.path);
    } catch (error) {
      report("import", span, `cannot import ${specifier}: ${reasonOf(error)}`);
      return undefined;
    }
    const path = fromHost ?? locate(specifier, span.file.path);
    if (modules.has(resolve(path))) return modules.get(resolve(path));
    const embedded = fromHost === undefined ? SHIPPED_GRAMMARS.get(path) : undefined;
    if (embedded !== undefined) return load(sourceFile(path, embedded));
    paths.add(path);
    let text: string | undefined;
    let reason = "there is no such file";
    try {
      text = host.readFile(path);
    } catch (error) {
      reason = reasonOf(error);
    }
    if (text !== undefined) return load(sourceFile(path, text));
    const mayNamePackage = /^[^./][^/]*\//.test(specifier) && !isAbsolute(specifier) && fromHost === undefined;
    const fix = `the path is relative to this grammar${mayNamePackage ? ", or begins with an installed package" : ""}`;
    report("import", span, `cannot import ${path}: ${reason}`, fix);
    return undefined;
  }

  const root = load(rootFile);
  return {
    root: complete ? root : undefined,
    paths: [...paths],
    unread: [...modules.values()].flatMap((each) => each?.unread ?? []),
  };
}

function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function locate(specifier: string, importer: string): string {
  const isWhole = isAbsolute(specifier) || specifier.startsWith("descant/grammars/");
  return isWhole ? specifier : join(dirname(importer), specifier);
}

let standard: Module | undefined;

/** The rules that every grammar reaches as `std.name`. */
export function standardLibrary(): Module {
  if (!standard) {
    const path = "descant/grammars/std.gram";
    const file = sourceFile(path, SHIPPED_GRAMMARS.get(path) ?? "");
    const declarations = readGrammar(file, (_code, _span, message) => {
      throw new Error(`internal error: the standard library cannot be read: ${message}`);
    });
    standard = { file, declarations: declarations ?? [], unread: [], imports: [] };
  }
  return standard;
}
