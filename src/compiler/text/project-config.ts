// A light and tolerant reading of tsconfig.json, for what must be known without loading TypeScript.
import { dirname, isAbsolute, join, resolve } from "pathe";
import stripJsonComments from "strip-json-comments";
import { ancestorsOf, type HostFiles } from "./host-files.js";

type Json = Readonly<Record<string, unknown>>;

/** A config, with what it inherits. */
interface Config {
  readonly path: string;
  readonly compilerOptions: Json;
  /** Absolute patterns. */
  readonly include?: readonly string[];
  readonly files?: readonly string[];
}

/**
 * The config that governs sources in an absolute folder: the nearest tsconfig.json or jsconfig.json or, where that
 * leaves the folder to one of its `references`, that one.
 */
export function configPathFor(folder: string, files: HostFiles): string | undefined {
  return configFor(folder, files)?.path;
}

/** Whether TypeScript in an absolute folder may import `./name.ts`. */
export function allowsTsImports(folder: string, files: HostFiles): boolean {
  if (nearest(["deno.json", "deno.jsonc"], folder, files) !== undefined) return true;
  const options = configFor(folder, files)?.compilerOptions;
  return (options?.["allowImportingTsExtensions"] ?? options?.["rewriteRelativeImportExtensions"]) === true;
}

function nearest(names: readonly string[], folder: string, files: HostFiles): string | undefined {
  return ancestorsOf(folder)
    .flatMap((each) => names.map((name) => join(each, name)))
    .find(files.fileExists);
}

function configFor(folder: string, files: HostFiles): Config | undefined {
  const first = nearest(["tsconfig.json", "jsconfig.json"], folder, files);
  if (first === undefined) return undefined;
  const paths = new Set([first]);
  const configs: Config[] = [];
  for (const path of paths) {
    const config = readConfig(path, files);
    if (covers(config, folder)) return config;
    configs.push(config);
    for (const reference of [readJson(path, files)["references"]].flat()) {
      for (const each of stringsIn(objectIn(reference)["path"])) {
        paths.add(resolve(dirname(path), each, each.endsWith(".json") ? "" : "tsconfig.json"));
      }
    }
  }
  return configs.find((each) => each.files?.some((file) => dirname(file) === folder)) ?? configs[0];
}

function covers({ path, include, files }: Config, folder: string): boolean {
  const ancestors = ancestorsOf(folder);
  return (include ?? (files ? [] : [dirname(path)])).some((pattern) => {
    const [root = "", ...wildcards] = pattern.split(/\/(?=[^/]*[*?])/);
    const isFlat = wildcards.length === 1 && /^[^/]*\.\w+$/.test(wildcards[0] ?? "");
    return isFlat ? root === folder : ancestors.includes(root || "/");
  });
}

/** `heirs` are the configs that extend this one, the outermost first. */
function readConfig(path: string, files: HostFiles, heirs: readonly string[] = []): Config {
  const json = heirs.includes(path) ? {} : readJson(path, files);
  const bases = stringsIn(json["extends"])
    .flatMap((specifier) => locateBase(specifier, dirname(path), files) ?? [])
    .map((base) => readConfig(base, files, [...heirs, path]));
  const absolute = (pattern: string): string =>
    resolve(dirname(path), pattern.replace("${configDir}", dirname(heirs[0] ?? path)));
  const own: Config = {
    path,
    compilerOptions: objectIn(json["compilerOptions"]),
    ...("include" in json && { include: stringsIn(json["include"]).map(absolute) }),
    ...("files" in json && { files: stringsIn(json["files"]).map(absolute) }),
  };
  return [...bases, own].reduce((base, heir) => ({
    ...base,
    ...heir,
    compilerOptions: { ...base.compilerOptions, ...heir.compilerOptions },
  }));
}

function locateBase(specifier: string, folder: string, files: HostFiles): string | undefined {
  const spellingsOf = (path: string): string[] => [path, `${path}.json`, join(path, "tsconfig.json")];
  if (specifier.startsWith(".") || isAbsolute(specifier)) {
    return spellingsOf(resolve(folder, specifier)).find(files.fileExists);
  }
  const parts = specifier.split("/");
  const name = parts.splice(0, specifier.startsWith("@") ? 2 : 1).join("/");
  for (const ancestor of ancestorsOf(folder)) {
    const root = join(ancestor, "node_modules", name);
    const { exports, tsconfig } = readJson(join(root, "package.json"), files);
    const named = [
      ...targetsIn(objectIn(exports)[[".", ...parts].join("/")]),
      ...(parts.length === 0 ? [...stringsIn(exports), ...stringsIn(tsconfig)] : []),
    ].filter((each) => each.endsWith(".json"));
    const found = [...named.map((each) => join(root, each)), ...spellingsOf(join(root, ...parts))].find(
      files.fileExists,
    );
    if (found !== undefined) return files.realpath(found);
  }
  return undefined;
}

/** The paths in an entry of `exports`, under whatever conditions. */
function targetsIn(entry: unknown): string[] {
  return typeof entry === "string" ? [entry] : Object.values(objectIn(entry)).flatMap(targetsIn);
}

/** A broken config is for the project's own tools to report. */
function readJson(path: string, files: HostFiles): Json {
  try {
    const text = (files.readFile(path) ?? "{}").replace(/^\ufeff/, "");
    return objectIn(JSON.parse(stripJsonComments(text, { trailingCommas: true })));
  } catch {
    return {};
  }
}

function objectIn(value: unknown): Json {
  return typeof value === "object" && value !== null ? (value as Json) : {};
}

function stringsIn(value: unknown): string[] {
  return [value].flat().filter((each) => typeof each === "string");
}
