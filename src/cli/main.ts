import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { packageFile } from "../node/package-files.js";
import { addBuild } from "./commands/build.js";
import { addCheck } from "./commands/check.js";
import { addDiagram } from "./commands/diagram.js";
import { addExplain } from "./commands/explain.js";
import { addInit } from "./commands/init.js";
import { addParse } from "./commands/parse.js";
import { addPrint } from "./commands/print.js";
import { addSample } from "./commands/sample.js";
import { addScan } from "./commands/scan.js";
import { addTest } from "./commands/test.js";
import { addTransform } from "./commands/transform.js";
import { Status, raiseStatus } from "./failure.js";
import { HELP_STYLE, examples } from "./help.js";
import { reportFailure } from "./report.js";

// So that --help starts at once, a command reaches the compiler only through `await import`.
const COMMANDS = [
  addBuild,
  addCheck,
  addParse,
  addPrint,
  addScan,
  addTransform,
  addInit,
  addTest,
  addExplain,
  addDiagram,
  addSample,
];

const { version } = JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as { version: string };

const program = new Command("descant")
  .description("Compiles a grammar with named results into a fast, typed parser.")
  .version(version)
  .configureHelp(HELP_STYLE)
  .addHelpText("after", examples("descant init settings", "descant build settings.gram", "descant help parse"))
  .showHelpAfterError("(add --help for the usage)")
  .exitOverride();
for (const add of COMMANDS) add(program);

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
