import { possibleEntries } from "../compiler/model/grammar.js";
import type { Checked, GenerateOptions } from "../compiler/pipeline.js";
import { checkAll } from "../node/compile.js";
import type { LoadedParser } from "../node/load-parser.js";
import { didYouMean } from "../compiler/text/suggest.js";
import { loadChecked } from "../tools/load.js";
import { Failure, Status, raiseStatus } from "./failure.js";
import { abridged, failingToLoad, readGrammar } from "./grammars.js";
import { reportDiagnostics } from "./report.js";

// For the commands that look into a grammar. This file loads the compiler, so they reach it through `await import`.

/** Reads and checks a grammar, and prints its diagnostics. The result is undefined if it has errors. */
export async function checkGrammar(file: string): Promise<Checked | undefined> {
  const [result] = await checkAll([await readGrammar(file)]);
  reportDiagnostics(result?.diagnostics ?? []);
  if (!result?.checked) raiseStatus(Status.rejected);
  return result?.checked;
}

/** `name`, if it is one of `known`. */
export function knownRule({ analysis }: Checked, name: string, known: readonly string[]): string {
  if (known.includes(name)) return name;
  const hint = didYouMean(name, known) ?? `there are ${abridged([...new Set(known)])}`;
  throw new Failure(`${analysis.grammar.file.path} has no rule \`${name}\`; ${hint}`);
}

/** The rule that `--start` names, else the grammar's own start rule. */
export function startRule(checked: Checked, name: string | undefined): string {
  const rules = possibleEntries(checked.analysis.grammar);
  return knownRule(checked, name ?? rules[0] ?? "", rules);
}

export function parserOf(
  checked: Checked,
  entries: readonly string[],
  options?: Partial<GenerateOptions>,
): Promise<LoadedParser> {
  return loadChecked(checked, entries, options).catch(failingToLoad(checked.analysis.grammar.file.path));
}
