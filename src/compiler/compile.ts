import { dirname } from "node:path";
import { generate, type BackEndOptions } from "./back-end.js";
import { Facts } from "./analysis/facts.js";
import { examine, type Checked, type Examined } from "./front-end.js";
import type { Grammar } from "./model/grammar.js";
import type { CompileOptions, CompileResult, GrammarSource, OutputFile } from "./options.js";
import { defaultOutput, filesOf, sharedFiles, sharedSpecifier, type SharedFile } from "./output/files.js";

/** Compiles several grammars with one TypeScript program. A faulty one does not stop the others. */
export async function compileAll(
  sources: readonly GrammarSource[],
  options: CompileOptions = {},
): Promise<CompileResult[]> {
  const { target = "ts", runtime: mode = "shared", optimize = true } = options;
  const runtime = { shared: sharedSpecifier("descant-runtime", target), package: "descant/runtime", inline: undefined }[
    mode
  ];
  const printing = mode === "shared" ? sharedSpecifier("descant-printing", target) : undefined;
  const runtimes = new Map<string, Promise<OutputFile[]>>();
  const results: CompileResult[] = [];
  for (const [index, { checked, diagnostics, dependencies }] of (await examine(sources)).entries()) {
    let files: OutputFile[] = [];
    if (checked) {
      const output = sources[index]?.output ?? defaultOutput(checked.analysis.grammar.file.path, target);
      const module = generate(checked, { output, runtime, printing }, { optimize, trace: false });
      files.push(...(await filesOf(module.text, output, target, "parser")));
      if (options.sourceMap) {
        const { withSourceMap } = await import("./output/source-map.js");
        files = withSourceMap(files, module, checked.analysis.grammar, target);
      }
      const share = (name: SharedFile): Promise<OutputFile[]> => sharedFiles(name, dirname(output), target, runtimes);
      if (mode === "shared") files.push(...(await share("descant-runtime")));
      if (mode === "shared" && checked.analysis.grammar.printer) files.push(...(await share("descant-printing")));
    }
    results.push({ ok: checked !== undefined, diagnostics, files, dependencies });
  }
  return results;
}

/** Compiles one grammar. It reads the files that the grammar imports, and writes nothing. */
export async function compile(
  text: string,
  options: CompileOptions & Omit<GrammarSource, "text"> = {},
): Promise<CompileResult> {
  const [result] = await compileAll([{ text, file: options.file, output: options.output }], options);
  if (!result) throw new Error("internal error: no result");
  return result;
}

/** Diagnostics only. */
export async function checkAll(sources: readonly GrammarSource[]): Promise<CompileResult[]> {
  return (await examine(sources)).map(({ checked, ...rest }) => ({ ...rest, ok: checked !== undefined, files: [] }));
}

export interface LoadingOptions extends Partial<BackEndOptions> {
  /** Makes every rule without parameters an entry, after the grammar's own. */
  readonly allEntries?: boolean | undefined;
  /** Makes this rule the default entry. */
  readonly entry?: string | undefined;
}

export interface LoadingResult extends CompileResult {
  /** The module's entries; if `entry` names no rule, those that it could name. */
  readonly entries: string[];
}

/** Compiles to one unformatted ES module with the runtime inside, to be imported rather than written. */
export async function compileForLoading(source: GrammarSource, options: LoadingOptions = {}): Promise<LoadingResult> {
  const [result] = await compileAllForLoading([source], options);
  if (!result) throw new Error("internal error: no result");
  return result;
}

export async function compileAllForLoading(
  sources: readonly GrammarSource[],
  options: LoadingOptions = {},
): Promise<LoadingResult[]> {
  const { entry, allEntries } = options;
  const examined = await examine(sources);
  const load = async ({ checked, diagnostics, dependencies }: Examined): Promise<LoadingResult> => {
    const failed = { ok: false, diagnostics, dependencies, files: [] };
    if (!checked) return { ...failed, entries: [] };
    const { grammar } = checked.analysis;
    const possible = possibleEntries(grammar);
    if (entry !== undefined && !possible.includes(entry)) return { ...failed, diagnostics: [], entries: possible };
    const entries = [
      ...new Set([...(entry === undefined ? [] : [entry]), ...(allEntries ? possible : grammar.entries)]),
    ];
    return { ok: true, diagnostics, dependencies, entries, files: [await emitForLoading(checked, entries, options)] };
  };
  return Promise.all(examined.map(load));
}

/** The rules that a parse can start from. */
export function possibleEntries({ rules, entries, tests }: Grammar): string[] {
  const own = [...rules.values()].filter(({ origin, instance }) => origin === "own" && !instance);
  return [...new Set([...entries, ...own.map(({ id }) => id), ...tests.map(({ rule }) => rule)])];
}

/** The second half of `compileForLoading`, for tools that look at the grammar, or change it, first. */
export async function emitForLoading(
  checked: Checked,
  entries: readonly string[],
  options: Partial<BackEndOptions> = {},
): Promise<OutputFile> {
  const { optimize = true, trace = false } = options;
  const { toJavaScript } = await import("./output/transpile.js");
  const output = defaultOutput(checked.analysis.grammar.file.path, "js");
  const module = generate(
    withEntries(checked, entries),
    { output, runtime: undefined },
    { ...options, optimize: optimize && !trace, trace },
  );
  return { path: output, role: "parser", text: toJavaScript(module.text, "js") };
}

/** Types do not depend on the entries. Streaming belongs to the grammar's own start rule. */
function withEntries(checked: Checked, entries: readonly string[]): Checked {
  const original = checked.analysis.grammar;
  const grammar = { ...original, entries, ...(entries[0] !== original.entries[0] && { stream: undefined }) };
  return { ...checked, analysis: { ...checked.analysis, grammar, facts: new Facts(grammar) } };
}
