import type { Diagnostic } from "../compiler/text/diagnostic.js";
import { checkAll } from "../node/compile.js";
import { prettierSettings } from "../node/prettier.js";
import { formatGrammar, syntaxErrorIn } from "../tools/format/format.js";
import { todoComment } from "./conversion.js";

async function diagnosticsOf(text: string, file: string): Promise<Diagnostic[]> {
  return (await checkAll([{ text, file }])).flatMap(({ diagnostics }) => diagnostics);
}

/** Formats and checks a converted grammar. What Descant cannot compile gets a TODO above its paragraph. */
export async function finishGrammar(draft: string, file: string): Promise<{ text: string; diagnostics: Diagnostic[] }> {
  const formatted = syntaxErrorIn(draft, file) ? draft : await formatGrammar(draft, await prettierSettings(file));
  const diagnostics = await diagnosticsOf(formatted, file);
  const errors = diagnostics.filter((each) => each.severity === "error" && each.file === file);
  if (errors.length === 0) return { text: formatted, diagnostics };
  const lines = formatted.split("\n");
  for (const { line, message } of errors.toSorted((a, b) => b.line - a.line)) {
    const start = lines.slice(0, line).findLastIndex((each) => each.trim() === "") + 1;
    lines[start] = `${todoComment({ place: undefined, message })}\n${lines[start]}`;
  }
  const text = lines.join("\n");
  return { text, diagnostics: await diagnosticsOf(text, file) };
}
