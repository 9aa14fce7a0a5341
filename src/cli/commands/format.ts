import type { Command } from "commander";
import { Failure, raiseStatus, Status } from "../failure.js";
import { readText, shown } from "../files.js";
import { findGrammarFiles } from "../grammars.js";
import { examples } from "../help.js";
import { print } from "../output.js";
import { attempt, reportDiagnostics, reportFailure } from "../report.js";

export function addFormat(program: Command): void {
  program
    .command("format")
    .summary("lay out grammars in the standard way")
    .description(
      "Rewrites each grammar in the standard layout, by the project's Prettier settings. A file with a syntax error is left alone.",
    )
    .argument("[grammar...]", "files or globs; without any, those that package.json lists")
    .option("--check", "write nothing, and fail if a grammar is not formatted")
    .addHelpText("after", examples("descant format json.gram", 'descant format --check "src/**/*.gram"'))
    .action(async (patterns: string[], { check = false }: { readonly check?: boolean }) => {
      for (const file of await findGrammarFiles(patterns)) await attempt(() => format(file, check));
    });
}

async function format(file: string, onlyChecks: boolean): Promise<void> {
  const { formatGrammar, syntaxErrorIn } = await import("../../tools/format/format.js");
  const { prettierSettings } = await import("../../node/prettier.js");
  const { writeAtomically } = await import("../build/disk.js");
  const text = await readText(file, { fix: "save the grammar as UTF-8" });
  const error = syntaxErrorIn(text, file);
  if (error) {
    reportDiagnostics([error]);
    return raiseStatus(Status.rejected);
  }
  const formatted = await formatGrammar(text, await prettierSettings(file));
  if (formatted === text) return;
  if (onlyChecks)
    return reportFailure(new Failure("it is not formatted; run descant format", Status.rejected, shown(file)));
  await writeAtomically([{ path: file, text: formatted }]);
  await print(`formatted ${shown(file)}\n`);
}
