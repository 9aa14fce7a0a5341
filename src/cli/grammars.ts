import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { LoadingOptions } from "../node/compile-for-loading.js";
import type { LoadedParser } from "../node/load-parser.js";
import { LoadError } from "../node/loader/load-error.js";
import { resolveGrammar } from "../node/resolve-grammar.js";
import type { CompileResult } from "../compiler/options.js";
import { didYouMean } from "../compiler/text/suggest.js";
import { readConfig, type Config, type Settings } from "./config.js";
import { Failure, Status, raiseStatus } from "./failure.js";
import { cannot, expandGlobs, isFolder, readText } from "./files.js";
import { attempt, describeThrown, reportDiagnostics } from "./report.js";

/** A grammar file, with what package.json says of it. */
export interface Listed {
  readonly file: string;
  readonly settings: Settings;
}

/**
 * The grammars that `patterns` name or, without any, those that package.json lists.
 * One that several groups list comes once for each.
 */
export async function findGrammars(patterns: readonly string[]): Promise<Listed[]> {
  const config = await readConfig();
  if (patterns.length === 0) {
    if (config?.groups.some(({ grammars }) => grammars.length > 0)) return listedIn(config);
    throw new Failure(
      'no grammar given; name one, or list them in package.json: "descant": { "grammars": ["*.gram"] }',
    );
  }
  const listed = config ? await listedIn(config, () => {}) : [];
  return (await expandGlobs(patterns)).flatMap((file) => {
    const entries = listed.filter((entry) => resolve(entry.file) === resolve(file));
    return entries.length > 0 ? entries.map(({ settings }) => ({ file, settings })) : [{ file, settings: {} }];
  });
}

/** The files of `findGrammars`, each once, for commands that have no use for the settings. */
export async function findGrammarFiles(patterns: readonly string[]): Promise<string[]> {
  const files = new Map((await findGrammars(patterns)).map(({ file }) => [resolve(file), file]));
  return [...files.values()];
}

async function listedIn({ folder, groups }: Config, onEmpty?: () => void): Promise<Listed[]> {
  const listed: Listed[] = [];
  for (const { grammars, settings } of groups) {
    for (const file of await expandGlobs(grammars, folder, onEmpty)) listed.push({ file, settings });
  }
  return listed;
}

/** The path of a grammar that is named by its path, or as `%import` names one in a package. */
export function locateGrammar(name: string): string {
  try {
    const path = existsSync(name) ? undefined : resolveGrammar(name, ".");
    return path !== undefined && existsSync(path) ? path : name;
  } catch (error) {
    throw cannot(`read ${name}`, error);
  }
}

export async function readGrammar(name: string): Promise<{ file: string; text: string }> {
  const file = locateGrammar(name);
  try {
    return { file, text: await readText(file, { fix: "save the grammar as UTF-8 (--encoding is for inputs only)" }) };
  } catch (error) {
    if (!isFolder(file)) throw error;
    throw new Failure(`${file} is a folder; name a grammar, such as ${join(file, "name.gram")}`);
  }
}

/** Adds its text to each grammar that can be read, and reports the others. */
export async function readGrammars<T extends { readonly file: string }>(
  grammars: readonly T[],
): Promise<(T & { text: string })[]> {
  const read: (T & { text: string })[] = [];
  for (const grammar of grammars) {
    const source = await attempt(() => readGrammar(grammar.file));
    if (source) read.push({ ...grammar, ...source });
  }
  return read;
}

/** Whether a compiled grammar can be used. If not, the exit status says so. */
export function passes({ ok, diagnostics }: Pick<CompileResult, "ok" | "diagnostics">, denyWarnings = false): boolean {
  const isUsable = ok && !(denyWarnings && diagnostics.length > 0);
  if (!isUsable) raiseStatus(Status.rejected);
  return isUsable;
}

/** Compiles a grammar in memory and prints its diagnostics. The result is undefined if it has errors. */
export async function loadGrammar(file: string, options: LoadingOptions = {}): Promise<LoadedParser | undefined> {
  const source = await readGrammar(file);
  const { loadParser } = await import("../node/load-parser.js");
  const loaded = await loadParser(source, options).catch(failingToLoad(file));
  if (!loaded.ok && loaded.diagnostics.length === 0 && options.entry !== undefined) {
    const hint = didYouMean(options.entry, loaded.entries) ?? `there are ${abridged(loaded.entries)}`;
    throw new Failure(`${file} has no rule \`${options.entry}\` to start from; ${hint}`);
  }
  reportDiagnostics(loaded.diagnostics);
  return passes(loaded) ? loaded.parser : undefined;
}

/** Makes a Failure of a LoadError. */
export function failingToLoad(file: string): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof LoadError)) throw error;
    const cause = "cause" in error ? `: ${describeThrown(error.cause)}` : "";
    throw new Failure(error.message + cause, Status.rejected, file);
  };
}

export function abridged(names: readonly string[], limit = 20): string {
  return names.slice(0, limit).join(", ") + (names.length > limit ? ` and ${names.length - limit} more` : "");
}
