import { dirname, join } from "pathe";
import type { Analysis } from "../analysis/analysis.js";
import type { EmittedModule, ModuleLocation } from "../emit/module.js";
import type { Host } from "../text/host.js";
import { runtimeDeclarations } from "../embedded/runtime.js";
import type { Format, OutputFile, RuntimeMode, Target } from "../options.js";
import { mentionsIn } from "../text/typescript.js";
import { runtimeHeader } from "../emit/marker.js";

const EXTENSIONS = { ts: [".ts", undefined], js: [".js", ".d.ts"], cjs: [".cjs", ".d.cts"] } as const;

export function defaultOutput(grammarPath: string, target: Target): string {
  return grammarPath.replace(/\.gram$/i, "") + EXTENSIONS[target][0];
}

/** The files that parsers in one folder share: the runtime, and what only `%printer` needs. */
export type SharedFile = "descant-runtime" | "descant-printing";

export function sharedSpecifier(name: SharedFile, target: Target): string {
  return `./${name}${target === "cjs" ? ".cjs" : ".js"}`;
}

/** A shared file is the same for all parsers, whichever parts of it they use. */
function sharedText(name: SharedFile, target: Target): string {
  const all = [...runtimeDeclarations().values()];
  const own = all.filter(({ prints }) => prints === (name === "descant-printing")).map(({ text }) => text);
  if (name === "descant-runtime") return [runtimeHeader(), ...own].join("\n\n");
  const mentioned = mentionsIn(own.join("\n"));
  const needed = all.filter((each) => !each.prints && each.exported && mentioned.has(each.name));
  const names = needed.map((each) => `${each.isType ? "type " : ""}${each.name}`).join(", ");
  return [runtimeHeader(), `import { ${names} } from "${sharedSpecifier("descant-runtime", target)}";`, ...own].join(
    "\n\n",
  );
}

export interface OutputOptions {
  readonly target: Target;
  readonly runtime: RuntimeMode;
  readonly sourceMap: boolean;
  readonly format: Format;
  readonly host: Host;
}

/** Turns emitted modules into files. Parsers in one folder get the same runtime files, which are made once. */
export class FileWriter {
  readonly #options: OutputOptions;
  readonly #shared = new Map<string, Promise<OutputFile[]>>();

  constructor(options: OutputOptions) {
    this.#options = options;
  }

  /** What the emitter must know of where the module goes. */
  locationOf(output: string): ModuleLocation {
    const { target, runtime } = this.#options;
    if (runtime !== "shared") return { output, runtime: runtime === "package" ? "descant/runtime" : undefined };
    return {
      output,
      runtime: sharedSpecifier("descant-runtime", target),
      printing: sharedSpecifier("descant-printing", target),
    };
  }

  /** The parser comes first. */
  async filesOfParser(module: EmittedModule, { grammar }: Analysis, output: string): Promise<OutputFile[]> {
    const { target, runtime, sourceMap } = this.#options;
    let files = await this.filesOf(module.text, output, "parser");
    if (sourceMap)
      files = (await import("./source-map.js")).withSourceMap(files, module, grammar, target, this.#options.host);
    if (runtime !== "shared") return files;
    files.push(...(await this.sharedFiles("descant-runtime", dirname(output))));
    if (grammar.printer) files.push(...(await this.sharedFiles("descant-printing", dirname(output))));
    return files;
  }

  sharedFiles(name: SharedFile, folder: string): Promise<OutputFile[]> {
    const { target } = this.#options;
    const path = join(folder, `${name}${EXTENSIONS[target][0]}`);
    const files = this.#shared.get(path) ?? this.filesOf(sharedText(name, target), path, "runtime");
    this.#shared.set(path, files);
    return files;
  }

  /** A TypeScript module as the formatted files of the target. */
  async filesOf(module: string, path: string, role: OutputFile["role"]): Promise<OutputFile[]> {
    const { target, format, host } = this.#options;
    const [, declarationExtension] = EXTENSIONS[target];
    if (declarationExtension === undefined) return [{ path, role, text: await format(module, path) }];
    const { toDeclarations, toJavaScript } = await import("./transpile.js");
    const declarationPath = path.replace(/\.[cm]?js$/, "") + (path.endsWith(".mjs") ? ".d.mts" : declarationExtension);
    return [
      { path, role, text: await format(toJavaScript(module, target), path) },
      { path: declarationPath, role, text: await format(toDeclarations(module, path, host), declarationPath) },
    ];
  }
}
