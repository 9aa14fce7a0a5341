import type { GrammarModel } from "./public-model.js";
import type { CompileResult, CoreOptions, GrammarSource, HostOptions } from "./options.js";
import { checkAll, generate, STAGES } from "./pipeline.js";
import { NO_FILES } from "./text/host.js";

/** Compiles several grammars with one TypeScript program. One with an error does not stop the others. */
export async function compileAll(
  sources: readonly GrammarSource[],
  options: CoreOptions = {},
): Promise<CompileResult[]> {
  const { target = "ts", runtime = "shared", optimize = true, sourceMap = false, importExtension } = options;
  const { host = NO_FILES, format = (text) => text } = options;
  const [all, { defaultOutput, FileWriter }] = await Promise.all([checkAll(sources, host), STAGES.output()]);
  const writer = new FileWriter({ target, runtime, importExtension, sourceMap, format, host });
  const results: CompileResult[] = [];
  for (const [index, { checked, diagnostics, dependencies }] of all.entries()) {
    if (!checked) {
      results.push({ ok: false, diagnostics, files: [], dependencies });
      continue;
    }
    const output = sources[index]?.output ?? defaultOutput(checked.analysis.grammar.file.path, target);
    const module = await generate(checked, writer.locationOf(output), { optimize, trace: false });
    results.push({
      ok: true,
      diagnostics,
      files: await writer.filesOfParser(module, checked.analysis, output),
      dependencies,
    });
  }
  return results;
}

/** Compiles one grammar. It reads the files that the grammar imports from the host, and writes nothing. */
export async function compile(
  text: string,
  options: CoreOptions & Omit<GrammarSource, "text"> = {},
): Promise<CompileResult> {
  return only(await compileAll([{ text, file: options.file, output: options.output }], options));
}

export interface CheckResult extends Omit<CompileResult, "files"> {
  /** Given in spite of most errors. Undefined after a syntax error, a failed import or an exceeded limit. */
  readonly model: GrammarModel | undefined;
}

/** Checks one grammar, and generates nothing. */
export async function check(
  text: string,
  options: HostOptions & Pick<GrammarSource, "file"> = {},
): Promise<CheckResult> {
  const [all, { modelOf }] = await Promise.all([
    checkAll([{ text, file: options.file }], options.host ?? NO_FILES),
    import("./public-model.js"),
  ]);
  const { checked, partial, isWhole, diagnostics, dependencies } = only(all);
  return {
    ok: checked !== undefined,
    diagnostics,
    dependencies,
    model: partial && isWhole ? modelOf(partial) : undefined,
  };
}

/** The result for a list of one grammar. */
export function only<T>([result]: readonly T[]): T {
  if (result === undefined) throw new Error("internal error: no result");
  return result;
}
