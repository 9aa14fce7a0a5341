// What the grammar's editor asks for. The language server answers the same with the same code.
import type { Checked } from "../../../compiler/pipeline.js";
import { sourceFile } from "../../../compiler/text/source.js";
import { formatGrammar, syntaxErrorIn } from "../../../tools/format/format.js";
import { suggestionsAt, type Suggestions } from "../../../tools/language/completion.js";
import { quickFixesFor, type Marked, type QuickFix } from "../../../tools/language/fixes.js";
import { highlightGrammar, type Highlight } from "../../../tools/language/highlight.js";
import { hoverAt, type Hover } from "../../../tools/language/hover.js";
import { typeTableOf } from "../../../tools/language/types.js";
import { GrammarView } from "../../../tools/language/view.js";
import { hostOf, type Source } from "../../source.js";

const viewOf = (source: Source): GrammarView => new GrammarView(sourceFile(source.name, source.text), hostOf(source));

export function highlight(source: Source): Highlight[] {
  return highlightGrammar(viewOf(source));
}

export function complete(source: Source, offset: number): Suggestions {
  return suggestionsAt(viewOf(source), offset);
}

export function fixes(source: Source, marks: readonly Marked[]): QuickFix[][] {
  const view = viewOf(source);
  return marks.map((mark) => quickFixesFor(view, mark));
}

export function hover(
  source: Source,
  offset: number,
  check: () => Promise<Checked | undefined>,
): Promise<Hover | undefined> {
  return hoverAt(viewOf(source), offset, () => check().then((checked) => checked && typeTableOf(checked)));
}

export async function format({ text, name }: Source): Promise<string> {
  return syntaxErrorIn(text, name) ? text : formatGrammar(text);
}
