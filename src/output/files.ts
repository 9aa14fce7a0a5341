import { dirname, join } from "node:path";
import { runtimeDeclarations } from "../emit/runtime-source.js";
import type { OutputFile, Target } from "../options.js";
import { runtimeHeader } from "./marker.js";

const EXTENSIONS = { ts: [".ts", undefined], js: [".js", ".d.ts"], cjs: [".cjs", ".d.cts"] } as const;

export function defaultOutput(grammarPath: string, target: Target): string {
  return grammarPath.replace(/\.gram$/i, "") + EXTENSIONS[target][0];
}

export function sharedRuntimeSpecifier(target: Target): string {
  return `./descant-runtime${target === "cjs" ? ".cjs" : ".js"}`;
}

/** The whole runtime, beside the parser at `output`. It is the same for all parsers, whichever parts they use. */
export function sharedRuntime(
  output: string,
  target: Target,
  cache: Map<string, Promise<OutputFile[]>>,
): Promise<OutputFile[]> {
  const path = join(dirname(output), `descant-runtime${EXTENSIONS[target][0]}`);
  const text = (): string =>
    [runtimeHeader(), ...[...runtimeDeclarations().values()].map((each) => each.text)].join("\n\n");
  const files = cache.get(path) ?? filesOf(text(), path, target, "runtime");
  cache.set(path, files);
  return files;
}

/** A TypeScript module as the files of `target`, formatted with the Prettier settings that apply where they go. */
export async function filesOf(
  module: string,
  path: string,
  target: Target,
  role: OutputFile["role"],
): Promise<OutputFile[]> {
  const [, declarationExtension] = EXTENSIONS[target];
  if (declarationExtension === undefined) return [{ path, role, text: await formatted(module, path) }];
  const { toDeclarations, toJavaScript } = await import("./transpile.js");
  const declarationPath = path.replace(/\.[cm]?js$/, "") + (path.endsWith(".mjs") ? ".d.mts" : declarationExtension);
  return [
    { path, role, text: await formatted(toJavaScript(module, target), path) },
    { path: declarationPath, role, text: await formatted(toDeclarations(module, path), declarationPath) },
  ];
}

async function formatted(text: string, path: string): Promise<string> {
  const prettier = await import("prettier");
  const settings = await prettier.resolveConfig(path, { editorconfig: true, useCache: false });
  // Pragmas are about hand-written files, and the header must stay first. Babel reads TypeScript and loads faster.
  return prettier.format(text, {
    ...settings,
    filepath: path,
    parser: "babel-ts",
    requirePragma: false,
    insertPragma: false,
    plugins: [],
  });
}
