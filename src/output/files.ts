import { join } from "node:path";
import { runtimeDeclarations } from "../emit/runtime-source.js";
import type { OutputFile, Target } from "../options.js";
import { mentionsIn } from "../text/typescript.js";
import { runtimeHeader } from "./marker.js";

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

export function sharedFiles(
  name: SharedFile,
  folder: string,
  target: Target,
  cache: Map<string, Promise<OutputFile[]>>,
): Promise<OutputFile[]> {
  const path = join(folder, `${name}${EXTENSIONS[target][0]}`);
  const files = cache.get(path) ?? filesOf(sharedText(name, target), path, target, "runtime");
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
