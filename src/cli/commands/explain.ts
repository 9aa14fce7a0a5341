import type { Command } from "commander";
import { Failure, Status } from "../failure.js";
import { examples } from "../help.js";
import { print } from "../output.js";
import { namedRules } from "../../compiler/model/grammar.js";

export function addExplain(program: Command): void {
  program
    .command("explain")
    .summary("show the result type of each rule")
    .description(
      "Prints each rule's result type as TypeScript, and says which rules are memoised, left-recursive or printed by a search.",
    )
    .argument("<grammar>", "the grammar file")
    .argument("[rule]", "only this rule")
    .option("--regex", "instead print a regex that matches the texts that the rule (default: the start rule) accepts")
    .addHelpText("after", examples("descant explain json.gram", "descant explain json.gram number --regex"))
    .action(explain);
}

async function explain(file: string, name: string | undefined, flags: { readonly regex?: boolean }): Promise<void> {
  const { checkGrammar, knownRule } = await import("../checked-grammar.js");
  const { explain } = await import("../../tools/explain/explain.js");
  const checked = await checkGrammar(file);
  if (!checked) return;
  const { grammar, facts } = checked.analysis;
  const rules = namedRules(grammar);
  if (name !== undefined)
    knownRule(
      checked,
      name,
      rules.map(({ qualifiedName }) => qualifiedName),
    );
  if (!flags.regex) return print(await explain(checked, name));

  const { regexOfRule } = await import("../../tools/regex/regex.js");
  const id = name ?? grammar.entries[0] ?? "";
  const regex = grammar.rules.has(id) ? regexOfRule(facts, id) : { reason: "it has parameters" };
  if (regex instanceof RegExp) return print(`${String(regex)}\n`);
  throw new Failure(`no regex for \`${id}\`: ${regex.reason}`, Status.rejected, file);
}
