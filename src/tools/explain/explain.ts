import { planParser, type Checked } from "../../compiler/pipeline.js";
import type { SourceRule } from "../../compiler/model/grammar.js";
import { formatDeclaration, RuleTypes } from "./types.js";

/** TypeScript that declares the result type of the rule `name`, or of all the file's rules, with notes on each. */
export async function explain(checked: Checked, name?: string): Promise<string> {
  const { grammar, facts } = checked.analysis;
  const planned = await planParser(checked, { optimize: true });
  const memoised = new Set([...planned.memoised].map((id) => planned.facts.rule(id).source));
  const unused = new Set(grammar.definitions.flatMap((each) => (each.used ? [] : [each.name])));

  function heading({ id, origin, name, doc }: SourceRule): string {
    const cycle = facts.leftCycle(id);
    const others = cycle?.filter((each) => each !== id) ?? [];
    const notes = [
      grammar.entries.includes(id) && "entry",
      cycle && (others.length > 0 ? `left-recursive with ${others.join(" and ")}` : "left-recursive"),
      memoised.has(id) && "memoised",
      origin === "own" && unused.has(name) && "unused",
    ].filter(Boolean);
    const lines = [notes.length > 0 ? `${id}: ${notes.join(", ")}` : id, ...(doc?.split("\n") ?? [])];
    return lines.map((line) => `${`// ${line}`.trimEnd()}\n`).join("");
  }

  const types = new RuleTypes(checked);
  const chosen = types.all.filter(
    ({ rule }) => rule && (name === undefined ? rule.origin === "own" : rule.qualifiedName === name),
  );
  const shown = types.withMentioned(chosen, ({ rule }) => rule?.origin !== "own" || rule.instance);
  const texts = shown.map(async (each) => `${each.rule ? heading(each.rule) : ""}${await formatDeclaration(each)}\n`);
  return (await Promise.all(texts)).join("\n");
}
