import type { Tracer } from "../../runtime/trace.js";
import type { BackEndOptions } from "../compiler/back-end.js";
import { emitForLoading, possibleEntries } from "../compiler/compile.js";
import type { Checked } from "../compiler/front-end.js";
import type { LoadedParser, ParseOptions } from "../node/load-parser.js";
import { importModule } from "../node/loader/import-module.js";
import type { RuleId } from "../compiler/model/expression.js";

/** Runs the parser of a grammar that has been examined. Throws a LoadError if its `%code` cannot be run. */
export async function loadChecked(
  checked: Checked,
  entries: readonly RuleId[] = possibleEntries(checked.analysis.grammar),
  options: Partial<BackEndOptions> = {},
): Promise<LoadedParser> {
  const { text } = await emitForLoading(checked, entries, options);
  return (await importModule(text, checked.analysis.grammar.file.path)) as LoadedParser;
}

/** Only a parser compiled for tracing knows this option. */
export function traceWith(tracer: Tracer, options: ParseOptions): ParseOptions & { tracer: Tracer } {
  return { ...options, tracer };
}
