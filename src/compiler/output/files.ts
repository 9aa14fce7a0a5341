import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Options } from "prettier";
import { runtimeDeclarations } from "../embedded/runtime.js";
import type { OutputFile, Target } from "../options.js";
import { packageFile } from "../../node/package-files.js";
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
  const files = cache.get(path) ?? preparedOrMade(name, path, target);
  cache.set(path, files);
  return files;
}

async function preparedOrMade(name: SharedFile, path: string, target: Target): Promise<OutputFile[]> {
  const prepared = await preparedPath(name, target);
  if ((await settingsFor(path)) || !existsSync(prepared))
    return filesOf(sharedText(name, target), path, target, "runtime");
  const texts = JSON.parse(readFileSync(prepared, "utf8")) as Record<string, string>;
  return Object.entries(texts).map(([file, text]) => ({ path: join(dirname(path), file), text, role: "runtime" }));
}

/** Named after all that the files depend on, so that stale ones are never found. */
async function preparedPath(name: SharedFile, target: Target): Promise<string> {
  const { version } = await import("prettier");
  const hash = createHash("sha256")
    .update(`${version} ${sharedText(name, target)}`)
    .digest("hex");
  return packageFile(`dist/prepared/${name}-${target}-${hash.slice(0, 16)}.json`);
}

/** Formats a shared file in Prettier's default style when the package is built, which spares a build that second. */
export async function prepareShared(name: SharedFile, target: Target): Promise<void> {
  const prepared = await preparedPath(name, target);
  const files = await filesOf(sharedText(name, target), `${name}${EXTENSIONS[target][0]}`, target, "runtime", {});
  mkdirSync(dirname(prepared), { recursive: true });
  writeFileSync(prepared, JSON.stringify(Object.fromEntries(files.map(({ path, text }) => [path, text]))));
}

async function settingsFor(path: string): Promise<Options | null> {
  const settings = await (await import("prettier")).resolveConfig(path, { editorconfig: true, useCache: false });
  return settings && Object.keys(settings).length > 0 ? settings : null;
}

/** A TypeScript module as the files of `target`, formatted with the Prettier settings that apply where they go. */
export async function filesOf(
  module: string,
  path: string,
  target: Target,
  role: OutputFile["role"],
  settings?: Options,
): Promise<OutputFile[]> {
  const [, declarationExtension] = EXTENSIONS[target];
  if (declarationExtension === undefined) return [{ path, role, text: await formatted(module, path, settings) }];
  const { toDeclarations, toJavaScript } = await import("./transpile.js");
  const declarationPath = path.replace(/\.[cm]?js$/, "") + (path.endsWith(".mjs") ? ".d.mts" : declarationExtension);
  return [
    { path, role, text: await formatted(toJavaScript(module, target), path, settings) },
    { path: declarationPath, role, text: await formatted(toDeclarations(module, path), declarationPath, settings) },
  ];
}

async function formatted(text: string, path: string, settings: Options | undefined): Promise<string> {
  const prettier = await import("prettier");
  // Pragmas are about hand-written files, and the header must stay first. Babel reads TypeScript and loads faster.
  return prettier.format(text, {
    ...(settings ?? (await settingsFor(path))),
    filepath: path,
    parser: "babel-ts",
    requirePragma: false,
    insertPragma: false,
    plugins: [],
  });
}
