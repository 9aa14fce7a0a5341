import type { SourceFacts } from "../../compiler/analysis/facts.js";
import { planParser, type Checked } from "../../compiler/pipeline.js";
import type { SourceRule } from "../../compiler/model/grammar.js";
import type { Doubt } from "../../compiler/plan/printer/steps.js";
import { excerpt } from "../../compiler/text/source.js";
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
  const doubts = planned.plan.printer?.doubts.filter(
    ({ rule }) => name === undefined || facts.rule(rule).qualifiedName === name,
  );
  return [...(await Promise.all(texts)), ...(doubts ? [printerNote(doubts, name, facts)] : [])].join("\n");
}

/** Which rules a printer may have to search for, and why. */
function printerNote(doubts: readonly Doubt[], name: string | undefined, facts: SourceFacts): string {
  if (doubts.length === 0)
    return `// print is compiled, and needs no search${name === undefined ? "" : ` for ${name}`}.\n`;
  const lines = doubts.map(
    ({ rule, span, reason }) => `//   ${facts.rule(rule).title}: ${excerpt(span, 50)} ${reason}\n`,
  );
  return `// print is compiled, and falls back on a search for these rules:\n${[...new Set(lines)].sort().join("")}`;
}
