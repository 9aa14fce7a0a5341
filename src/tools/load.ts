import type { Tracer } from "../../runtime/trace.js";
import type { BackEndOptions } from "../back-end.js";
import { emitForLoading, possibleEntries } from "../compile.js";
import type { Checked } from "../front-end.js";
import type { LoadedParser, ParseOptions } from "../load-parser.js";
import { importModule } from "../loader/import-module.js";
import type { RuleId } from "../model/expression.js";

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
