import * as core from "../compiler/compile.js";
import type { CompileOptions, CompileResult, GrammarSource } from "../compiler/options.js";
import * as pipeline from "../compiler/pipeline.js";
import { diskHost } from "./host.js";
import { formatWithPrettier } from "./prettier.js";

const ON_DISK = { host: diskHost, format: formatWithPrettier };

/** Compiles several grammars with one TypeScript program. One with an error does not stop the others. */
export function compileAll(sources: readonly GrammarSource[], options: CompileOptions = {}): Promise<CompileResult[]> {
  return core.compileAll(sources, { ...options, ...ON_DISK });
}

/** Compiles one grammar. It reads the files that the grammar imports, and writes nothing. */
export function compile(
  text: string,
  options: CompileOptions & Omit<GrammarSource, "text"> = {},
): Promise<CompileResult> {
  return core.compile(text, { ...options, ...ON_DISK });
}

export async function checkAll(
  sources: readonly GrammarSource[],
): Promise<(pipeline.CheckedSource & { ok: boolean })[]> {
  return (await pipeline.checkAll(sources, diskHost)).map((each) => ({ ...each, ok: each.checked !== undefined }));
}
