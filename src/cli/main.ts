import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { packageFile } from "../node/package-files.js";
import { Status, raiseStatus } from "./failure.js";
import { HELP_STYLE, examples } from "./help.js";
import { reportFailure } from "./report.js";

// So that --help starts at once, a command reaches the compiler only through `await import`.
const COMMANDS = new Map<string, () => Promise<(program: Command) => void>>([
  ["build", async () => (await import("./commands/build.js")).addBuild],
  ["check", async () => (await import("./commands/check.js")).addCheck],
  ["format", async () => (await import("./commands/format.js")).addFormat],
  ["parse", async () => (await import("./commands/parse.js")).addParse],
  ["print", async () => (await import("./commands/print.js")).addPrint],
  ["scan", async () => (await import("./commands/scan.js")).addScan],
  ["transform", async () => (await import("./commands/transform.js")).addTransform],
  ["init", async () => (await import("./commands/init.js")).addInit],
  ["import", async () => (await import("./commands/import.js")).addImport],
  ["test", async () => (await import("./commands/test.js")).addTest],
  ["explain", async () => (await import("./commands/explain.js")).addExplain],
  ["diagram", async () => (await import("./commands/diagram.js")).addDiagram],
  ["sample", async () => (await import("./commands/sample.js")).addSample],
  ["playground", async () => (await import("./commands/playground.js")).addPlayground],
  ["lsp", async () => (await import("./commands/lsp.js")).addLsp],
]);

const { version } = JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as { version: string };

const program = new Command("descant")
  .description("Compiles a grammar with named results into a fast, typed parser.")
  .version(version)
  .configureHelp(HELP_STYLE)
  .addHelpText("after", examples("descant init settings", "descant build settings.gram", "descant help parse"))
  .showHelpAfterError("(add --help for the usage)")
  .exitOverride();

// Only the command that is called is loaded. Help, and the suggestion for a misspelt name, need them all.
const called = COMMANDS.get(process.argv[2] ?? "");
const loaders = called ? [called] : [...COMMANDS.values()];
for (const add of await Promise.all(loaders.map((load) => load()))) add(program);

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A closed pipe means that the reader, such as `head`, has all that it wants.
  if (error.code !== "EPIPE") {
    process.stderr.write(`error: cannot write to standard output: ${error.message}\n`);
    raiseStatus(Status.unusable);
  }
  process.exit();
});
// There is nowhere left to report this, and the work itself can go on.
process.stderr.on("error", () => {});
// A grammar's own code can throw from a timer or a promise.
process.on("uncaughtException", (error) => {
  reportFailure(error);
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) reportFailure(error);
  else if (error.exitCode !== 0) raiseStatus(Status.unusable);
}
