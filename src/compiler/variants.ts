import { Facts } from "./analysis/facts.js";
import type { SourceGrammar } from "./model/grammar.js";
import type { Checked } from "./pipeline.js";

// Other parsers of a grammar that has been checked. Its types do not depend on what these change.

function changed(checked: Checked, changes: Partial<SourceGrammar>): Checked {
  const grammar = { ...checked.analysis.grammar, ...changes };
  return { ...checked, analysis: { ...checked.analysis, grammar, facts: new Facts(grammar) } };
}

/** Streaming belongs to the grammar's own start rule. */
export function withEntries(checked: Checked, entries: readonly string[]): Checked {
  return changed(checked, {
    entries,
    ...(entries[0] !== checked.analysis.grammar.entries[0] && { stream: undefined }),
  });
}

/** As if the grammar had `%editor` or not, and neither `%printer` nor `%stream`. */
export function withEditor(checked: Checked, hasEditor: boolean): Checked {
  const editor = hasEditor ? { file: checked.analysis.grammar.file, start: 0, end: 0 } : undefined;
  return changed(checked, { editor, printer: undefined, stream: undefined });
}
