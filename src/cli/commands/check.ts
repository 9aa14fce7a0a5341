import { resolve } from "node:path";
import type { Command } from "commander";
import { findGrammars, passes, readGrammars } from "../grammars.js";
import { examples } from "../help.js";
import { print } from "../output.js";
import { diagnosticsOf, reportDiagnostics } from "../report.js";

interface CheckFlags {
  readonly json?: boolean;
  readonly denyWarnings?: boolean;
}

export function addCheck(program: Command): void {
  program
    .command("check")
    .summary("report errors and warnings in grammars")
    .description("Reports the errors and warnings in each grammar, and writes nothing.")
    .argument("[grammar...]", "files or globs; without any, those that package.json lists")
    .option("--json", "print the diagnostics as one JSON array")
    .option("--deny-warnings", "fail on warnings too")
    .addHelpText("after", examples("descant check json.gram", 'descant check --json "src/**/*.gram"'))
    .action(check);
}

async function check(patterns: string[], flags: CheckFlags): Promise<void> {
  const listed = await findGrammars(patterns);
  const grammars = await readGrammars([...new Map(listed.map((entry) => [resolve(entry.file), entry])).values()]);
  const { checkAll } = await import("../../node/compile.js");
  const results = await checkAll(grammars.map(({ file, text }) => ({ file, text })));
  results.forEach((result, index) => passes(result, flags.denyWarnings ?? grammars[index]?.settings.denyWarnings));

  const diagnostics = diagnosticsOf(results);
  const fields = ["severity", "code", "message", "fix", "file", "line", "column", "endLine", "endColumn"];
  if (flags.json) await print(`${JSON.stringify(diagnostics, fields, 2)}\n`);
  else reportDiagnostics(diagnostics);
}
