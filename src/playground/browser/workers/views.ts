import { format } from "prettier";
import { compile } from "../../../compiler/compile.js";
import type { Checked } from "../../../compiler/pipeline.js";
import { diagramGallery } from "../../../tools/diagram/diagram.js";
import { formatDeclaration, RuleTypes } from "../../../tools/explain/types.js";
import { highlightTypeScript, type Highlight } from "../../../tools/language/highlight.js";
import { hostOf, type Source } from "../../source.js";

export interface Listing {
  readonly text: string;
  readonly highlights: readonly Highlight[];
}

const listingOf = (text: string): Listing => ({ text, highlights: highlightTypeScript(text) });

/** The type of the rule `start`, and all that it mentions. */
export async function typeText(checked: Checked | undefined, start: string): Promise<Listing> {
  const types = checked && new RuleTypes(checked);
  const shown =
    types?.withMentioned(
      types.all.filter(({ rule }) => rule?.id === start),
      () => true,
    ) ?? [];
  return listingOf((await Promise.all(shown.map(formatDeclaration))).join("\n\n"));
}

export function diagram(checked: Checked | undefined): string {
  return checked ? diagramGallery(checked.analysis.grammar) : "";
}

/** The parser as one file, with its runtime inside. */
export async function generatedCode(source: Source): Promise<Listing> {
  const layOut = (text: string): Promise<string> =>
    format(text, { parser: "babel-ts", embeddedLanguageFormatting: "off" });
  const { files, diagnostics } = await compile(source.text, {
    file: source.name,
    host: hostOf(source),
    runtime: "inline",
    format: layOut,
  });
  if (!files[0]) throw new Error(diagnostics.find(({ severity }) => severity === "error")?.message);
  return listingOf(files[0].text);
}
