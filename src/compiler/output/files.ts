import { dirname, join, resolve } from "pathe";
import type { Analysis } from "../analysis/analysis.js";
import type { RuntimeFeature } from "../embedded/runtime.js";
import { isWholeRuntime, type RuntimeLayout } from "../emit/marker.js";
import type { EmittedModule, ModuleLocation } from "../emit/module.js";
import type { Format, ImportExtension, OutputFile, RuntimeMode, Target } from "../options.js";
import { HostFiles } from "../text/host-files.js";
import type { Host } from "../text/host.js";
import { allowsTsImports } from "../text/project-config.js";
import { hasOwnTypeScript } from "../types/infer.js";
import { declarationsOf, javaScriptOf } from "./javascript.js";
import { runtimeFileText, sharedFilesFor } from "./runtime-files.js";
import { sharedName, sharedSpecifier } from "./shared-names.js";

const EXTENSIONS = { ts: ".ts", js: ".js", cjs: ".cjs" } as const;

export function defaultOutput(grammarPath: string, target: Target): string {
  return grammarPath.replace(/\.gram$/i, "") + EXTENSIONS[target];
}

function declarationPath(path: string, target: Target): string {
  const extension = path.endsWith(".mjs") ? ".d.mts" : target === "cjs" ? ".d.cts" : ".d.ts";
  return path.replace(/\.[cm]?js$/, "") + extension;
}

export interface OutputOptions {
  readonly target: Target;
  readonly runtime: RuntimeMode;
  readonly importExtension: ImportExtension | undefined;
  readonly sourceMap: boolean;
  readonly format: Format;
  readonly host: Host;
}

/** Turns emitted modules into files. Parsers in one folder get the same runtime files, which are made once. */
export class FileWriter {
  readonly #options: OutputOptions;
  readonly #layouts = new Map<string, RuntimeLayout>();
  readonly #shared = new Map<string, Promise<OutputFile[]>>();

  constructor(options: OutputOptions) {
    this.#options = options;
  }

  /** What the emitter must know of where the module goes. */
  locationOf(output: string): ModuleLocation {
    const { target, runtime } = this.#options;
    if (runtime !== "shared") return { output, runtime: runtime === "package" ? "descant/runtime" : undefined };
    const layout = this.#layoutIn(dirname(output));
    const extension = this.#extensionIn(dirname(output));
    return {
      output,
      runtime: (feature: RuntimeFeature) => sharedSpecifier(sharedName(feature, layout), target, extension),
    };
  }

  /** The parser comes first. */
  async filesOfParser(module: EmittedModule, analysis: Analysis, output: string): Promise<OutputFile[]> {
    const { target, runtime, sourceMap, host } = this.#options;
    let files = await this.#formatted(output, "parser", ...(await this.#textsOf(module, analysis, output)));
    if (hasOwnTypeScript(analysis)) {
      const { withTemplatesProtected } = await import("./layout.js");
      files = files.map((file) => ({ ...file, text: withTemplatesProtected(file.text) }));
    }
    if (sourceMap)
      files = (await import("./source-map.js")).withSourceMap(files, module, analysis.grammar, target, host);
    if (runtime !== "shared") return files;
    const folder = dirname(output);
    for (const name of sharedFilesFor(module.parts.uses, this.#layoutIn(folder))) {
      files.push(...(await this.#sharedFiles(name, folder)));
    }
    return files;
  }

  /**
   * A folder with a whole runtime keeps it, since parsers that are not being built may import any of it. Each target
   * counts, as `./descant-runtime.js` can mean the TypeScript file or the JavaScript one.
   */
  #layoutIn(folder: string): RuntimeLayout {
    const isWhole = (extension: string): boolean => {
      try {
        const text = this.#options.host.readFile(join(folder, sharedName("core", "whole") + extension));
        return isWholeRuntime(text ?? "");
      } catch {
        // Whoever comes to replace a file that cannot be read reports it.
        return false;
      }
    };
    const layout = this.#layouts.get(folder) ?? (Object.values(EXTENSIONS).some(isWhole) ? "whole" : "split");
    this.#layouts.set(folder, layout);
    return layout;
  }

  #extensionIn(folder: string): ImportExtension {
    const { importExtension, target, host } = this.#options;
    if (importExtension !== undefined) return importExtension;
    return target === "ts" && allowsTsImports(resolve(folder), new HostFiles(host, [folder])) ? "ts" : "js";
  }

  async #textsOf(module: EmittedModule, analysis: Analysis, path: string): Promise<[code: string, types?: string]> {
    const { target, sourceMap, host } = this.#options;
    if (target === "ts") return [module.text];
    // A source map is led through TypeScript's own translation.
    if (!sourceMap && !hasOwnTypeScript(analysis)) {
      return [await javaScriptOf(module.parts, target), declarationsOf(module.parts)];
    }
    const { toDeclarations, toJavaScript } = await import("./transpile.js");
    const types = hasOwnTypeScript(analysis) ? toDeclarations(module.text, path, host) : declarationsOf(module.parts);
    return [toJavaScript(module.text, target), types];
  }

  #sharedFiles(name: string, folder: string): Promise<OutputFile[]> {
    const { target } = this.#options;
    const path = join(folder, name + EXTENSIONS[target]);
    const file = { name, layout: this.#layoutIn(folder), target, extension: this.#extensionIn(folder) };
    const files =
      this.#shared.get(path) ??
      this.#formatted(
        path,
        "runtime",
        runtimeFileText(file, target),
        target === "ts" ? undefined : runtimeFileText(file, "declarations"),
      );
    this.#shared.set(path, files);
    return files;
  }

  async #formatted(path: string, role: OutputFile["role"], code: string, types?: string): Promise<OutputFile[]> {
    const { target, format } = this.#options;
    const files = [{ path, role, text: await format(code, path) }];
    if (types === undefined) return files;
    const typesPath = declarationPath(path, target);
    return [...files, { path: typesPath, role, text: await format(types, typesPath) }];
  }
}
