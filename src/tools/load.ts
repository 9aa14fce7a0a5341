import type { Tracer } from "../../runtime/trace/trace.js";
import { possibleEntries } from "../compiler/model/grammar.js";
import type { Checked, GenerateOptions } from "../compiler/pipeline.js";
import { emitForLoading } from "../node/compile-for-loading.js";
import type { LoadedParser, ParseOptions } from "../node/load-parser.js";
import { importModule } from "../node/loader/import-module.js";
import type { RuleId } from "../compiler/model/expression.js";

/** Runs the parser of a grammar that has been checked. Throws a LoadError if its `%code` cannot be run. */
export async function loadChecked(
  checked: Checked,
  entries: readonly RuleId[] = possibleEntries(checked.analysis.grammar),
  options: Partial<GenerateOptions> = {},
): Promise<LoadedParser> {
  const { text } = await emitForLoading(checked, entries, options);
  return (await importModule(text, checked.analysis.grammar.file.path)) as LoadedParser;
}

/** Only a parser compiled for tracing knows this option. */
export function traceWith(tracer: Tracer, options: ParseOptions): ParseOptions & { tracer: Tracer } {
  return { ...options, tracer };
}
