import { Option, type Command } from "commander";
import { IMPORT_EXTENSIONS, RUNTIME_MODES, TARGETS, type Settings } from "../config.js";
import { examples } from "../help.js";

interface BuildFlags extends Settings {
  readonly check?: boolean;
  readonly watch?: boolean;
}

export function addBuild(program: Command): void {
  // No option has a default here, as it would hide what package.json says.
  program
    .command("build")
    .summary("generate a parser module from each grammar")
    .description("Writes name.ts beside each name.gram. An error in one grammar does not stop the others.")
    .argument("[grammar...]", "files or globs; without any, those that package.json lists")
    .option("-o, --output <path>", "the file or folder to write to")
    .addOption(new Option("--target <target>", "TypeScript (default), an ES module or CommonJS").choices(TARGETS))
    .addOption(
      new Option(
        "--runtime <mode>",
        "one file beside the parsers (default), inside each module, or imported from descant/runtime",
      ).choices(RUNTIME_MODES),
    )
    .addOption(
      new Option(
        "--import-extension <extension>",
        "how imports of the runtime end (default: ts if tsconfig.json allows it or under Deno, else js)",
      ).choices(IMPORT_EXTENSIONS),
    )
    .option("--check", "write nothing; fail if the output is stale or missing")
    .addOption(new Option("-w, --watch", "build again whenever a grammar or an import changes").conflicts("check"))
    .option("--source-map", "also write a source map, so that stack traces point into the grammar")
    .option("--deny-warnings", "treat warnings as errors")
    .addOption(new Option("--optimize").hideHelp())
    .option("--no-optimize", "emit the plain translation, which has the same results and errors")
    .addHelpText(
      "after",
      examples("descant build json.gram", 'descant build "src/*.gram" --target js -o lib', "descant build --check"),
    )
    .action(build);
}

async function build(patterns: string[], { check = false, watch = false, ...settings }: BuildFlags): Promise<void> {
  if (watch) {
    const { watchGrammars } = await import("../build/watch.js");
    return watchGrammars(patterns, settings);
  }
  const { planJobs } = await import("../build/plan.js");
  const jobs = await planJobs(patterns, settings);
  const { runJobs } = await import("../build/run.js");
  await runJobs(jobs, check ? "check" : "write");
}
