import { only } from "../compiler/compile.js";
import { possibleEntries } from "../compiler/model/grammar.js";
import type { CompileResult, GrammarSource, OutputFile } from "../compiler/options.js";
import { defaultOutput } from "../compiler/output/files.js";
import { generate, type Checked, type CheckedSource, type GenerateOptions } from "../compiler/pipeline.js";
import { textOf } from "../compiler/text/source.js";
import { hasOwnTypeScript } from "../compiler/types/infer.js";
import { withEntries } from "../compiler/variants.js";
import { checkAll } from "./compile.js";

export interface LoadingOptions extends Partial<GenerateOptions> {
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
  return only(await compileAllForLoading([source], options));
}

export async function compileAllForLoading(
  sources: readonly GrammarSource[],
  options: LoadingOptions = {},
): Promise<LoadingResult[]> {
  const { entry, allEntries } = options;
  const all = await checkAll(sources);
  const load = async ({ checked, diagnostics, dependencies }: CheckedSource): Promise<LoadingResult> => {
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
  return Promise.all(all.map(load));
}

/** The second half of `compileForLoading`, for tools that look at the grammar, or change it, first. */
export async function emitForLoading(
  checked: Checked,
  entries: readonly string[],
  options: Partial<GenerateOptions> = {},
): Promise<OutputFile> {
  const { optimize = true, trace = false } = options;
  const output = defaultOutput(checked.analysis.grammar.file.path, "js");
  const module = await generate(
    withEntries(checked, entries),
    { output, runtime: undefined },
    { ...options, optimize: optimize && !trace, trace },
  );
  const text = hasOwnTypeScript(checked.analysis)
    ? (await import("../compiler/output/transpile.js")).toJavaScript(module.text, "js")
    : await (await import("../compiler/output/javascript.js")).javaScriptOf(module.parts, "js");
  const { contextType } = checked.analysis.grammar;
  const extra = contextType ? `export const $contextType = ${JSON.stringify(textOf(contextType).trim())};\n` : "";
  return { path: output, role: "parser", text: text + extra };
}
