import { reachable } from "../compiler/model/graph.js";
import { javaScriptOf } from "../compiler/output/javascript.js";
import { generate, type Checked } from "../compiler/pipeline.js";
import { withEditor, withEntries } from "../compiler/variants.js";

/** `parser` has a trace. `editor` has `%editor`, and takes longer to make. */
export type ModuleKind = "parser" | "editor";

/** A module for the page to run. It also exports `$skippedRules`: those that only skipping calls. */
export async function moduleFor(checked: Checked, start: string, kind: ModuleKind): Promise<string> {
  const variant = withEditor(withEntries(checked, [start]), kind === "editor");
  const { parts } = await generate(
    variant,
    { output: "parser.js", runtime: undefined },
    { optimize: false, trace: kind === "parser" },
  );
  const { facts, grammar } = checked.analysis;
  const called = reachable([start], facts.calls.callees);
  const matched = new Set([...called].map((id) => facts.rule(id).source));
  const skipped = [...grammar.rules.keys()].filter((id) => !matched.has(id));
  return `${await javaScriptOf(parts, "js")}\nexport const $skippedRules = new Set(${JSON.stringify(skipped)});\n`;
}
