import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { ts } from "../../compiler/libraries/typescript.js";
import { placeIn } from "../../../runtime/core/frame.js";
import { DecodeError, decodeText } from "../decode.js";
import { LoadError } from "./load-error.js";
import { relocate } from "./relocate.js";
import { resolveImport } from "./resolve-import.js";

/**
 * Points imports at what they mean. Node 20 cannot run TypeScript, so such files are transpiled into a temporary
 * folder: `data:` URLs would do, but for modules that import each other.
 */
export class Linker {
  /** The URL of each TypeScript file's translation. */
  readonly #translations = new Map<string, string>();
  #folder: string | undefined;
  #hasLazyImport = false;

  link(code: string, path: string): string {
    if (!/\bimport\b|\bfrom\s*["']/.test(code)) return code;
    return relocate(code, path, (specifier, isLazy) => {
      this.#hasLazyImport ||= isLazy;
      try {
        const url = resolveImport(specifier, path);
        return url.protocol === "file:" && /\.m?ts$/.test(url.href) ? this.#translate(fileURLToPath(url)) : url.href;
      } catch (error) {
        // An optional `import()` fails when it is called, where its caller can catch that.
        if (isLazy && error instanceof LoadError) return specifier;
        throw error;
      }
    });
  }

  dispose(): void {
    const folder = this.#folder;
    if (folder === undefined) return;
    const remove = (): void => rmSync(folder, { recursive: true, force: true });
    if (this.#hasLazyImport) process.once("exit", remove);
    else remove();
  }

  #translate(path: string): string {
    const known = this.#translations.get(path);
    if (known !== undefined) return known;
    this.#folder ??= mkdtempSync(join(tmpdir(), "descant-"));
    const translation = pathToFileURL(join(this.#folder, `${this.#translations.size}-${basename(path)}.mjs`));
    this.#translations.set(path, translation.href);
    writeFileSync(translation, this.link(transpile(path), path));
    return translation.href;
  }
}

function transpile(path: string): string {
  const errorAt = ({ line, column }: { line: number; column: number }, message: string): LoadError =>
    new LoadError(`cannot import ${relative(".", path)}:${line}:${column}: ${message}`);
  let text: string;
  try {
    text = decodeText(readFileSync(path));
  } catch (cause) {
    if (cause instanceof DecodeError) throw errorAt(cause, cause.message);
    throw new LoadError(`cannot read ${relative(".", path)}`, { cause });
  }
  const { outputText, diagnostics: [problem] = [] } = ts.transpileModule(text, {
    fileName: basename(path),
    reportDiagnostics: true,
    compilerOptions: { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 },
  });
  if (problem)
    throw errorAt(placeIn(text, problem.start ?? 0), ts.flattenDiagnosticMessageText(problem.messageText, " "));
  return outputText;
}
