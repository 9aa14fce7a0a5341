import { readFileSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { packageFile } from "../../node/package-files.js";
import { DecodeError, decodeText } from "../../node/decode.js";
import type { Report } from "../text/diagnostic.js";
import { sourceFile, type SourceFile, type Span } from "../text/source.js";
import { decodeLiteral } from "./literal.js";
import { readGrammar, spanIn, type Item } from "./read.js";

/** A grammar file that has been read, with the files it imports. Imports may form cycles. */
export interface Module {
  readonly file: SourceFile;
  readonly items: readonly Item[];
  readonly imports: { readonly module: Module; readonly prefix: string | undefined }[];
}

export interface Loaded {
  /** Undefined if any of the files cannot be read. */
  readonly root: Module | undefined;
  readonly paths: readonly string[];
}

export function loadModules(rootFile: SourceFile, report: Report): Loaded {
  const modules = new Map<string, Module | undefined>();
  const paths = new Set([rootFile.path]);
  let complete = true;

  function load(file: SourceFile): Module | undefined {
    const items = readGrammar(file, report);
    const module: Module | undefined = items && { file, items, imports: [] };
    modules.set(resolve(file.path), module);
    for (const item of items ?? []) {
      if (item.kind !== "Import") continue;
      const span = spanIn(file, item.path);
      const imported = open(locate(decodeLiteral(item.path.text, span, report), file.path), span);
      if (imported) module?.imports.push({ module: imported, prefix: item.prefix?.text });
      else complete = false;
    }
    return module;
  }

  function open(path: string, span: Span): Module | undefined {
    if (modules.has(resolve(path))) return modules.get(resolve(path));
    paths.add(path);
    let text: string;
    try {
      text = decodeText(readFileSync(path));
    } catch (error) {
      const reason = error instanceof DecodeError ? error.message : "there is no such file";
      report("import", span, `cannot import ${path}: ${reason}`, "the path is relative to this grammar");
      return undefined;
    }
    return load(sourceFile(path, text));
  }

  const root = load(rootFile);
  return { root: complete ? root : undefined, paths: [...paths] };
}

function locate(specifier: string, importer: string): string {
  if (specifier.startsWith("descant/grammars/")) return packageFile(specifier.slice("descant/".length));
  return isAbsolute(specifier) ? specifier : join(dirname(importer), specifier);
}

let standard: Module | undefined;

/** The rules that every grammar reaches as `std.name`. */
export function standardLibrary(): Module {
  if (!standard) {
    const path = packageFile("grammars/std.gram");
    const file = sourceFile(path, readFileSync(path, "utf8"));
    const items = readGrammar(file, (_code, _span, message) => {
      throw new Error(`internal error: the standard library cannot be read: ${message}`);
    });
    standard = { file, items: items ?? [], imports: [] };
  }
  return standard;
}
