import type { Command } from "commander";
import { printable } from "../../../runtime/core/frame.js";
import type { GrammarTest } from "../../compiler/model/grammar.js";
import { excerpt, lineAndColumn, type Span } from "../../compiler/text/source.js";
import type { TestFailure } from "../../tools/test/outcome.js";
import { contextMaker, contextOption, lackOfContext, type ContextFlag } from "../context.js";
import { Status, raiseStatus } from "../failure.js";
import { findGrammarFiles } from "../grammars.js";
import { examples } from "../help.js";
import { print } from "../output.js";
import { attempt, note, coloursFor, formatPosition } from "../report.js";

interface TestFlags {
  readonly coverage: boolean;
  readonly context?: ContextFlag;
}

const { bold, green, red } = coloursFor(process.stdout);

export function addTest(program: Command): void {
  program
    .command("test")
    .summary("run the %test lines of grammars")
    .description("Runs each grammar's %test lines, and lists the alternatives that no test reached.")
    .argument("[grammar...]", "files or globs; without any, those that package.json lists")
    .option("--no-coverage", "do not look for alternatives that no test reached")
    .addOption(contextOption())
    .addHelpText("after", examples("descant test json.gram", 'descant test --no-coverage "src/**/*.gram"'))
    .action(async (patterns: string[], flags: TestFlags) => {
      for (const file of await findGrammarFiles(patterns)) await attempt(() => test(file, flags));
    });
}

async function test(file: string, flags: TestFlags): Promise<void> {
  const { checkGrammar, parserOf } = await import("../checked-grammar.js");
  const { failureOf } = await import("../../tools/test/outcome.js");
  const { coverageOf } = await import("../../tools/test/coverage.js");
  const checked = await checkGrammar(file);
  if (!checked) return;
  const { tests, entries } = checked.analysis.grammar;
  if (tests.length === 0) return print(`${printable(file)}: no tests; add a line such as %test ${entries[0]} "…";\n`);

  const parser = await parserOf(checked, [...new Set(tests.map(({ rule }) => rule))]);
  const context = await contextMaker(flags.context);

  const failures = tests.flatMap((each) => {
    const failure = failureOf(each, { parser, context });
    return failure ? [describeFailure(each, failure)] : [];
  });
  if (failures.length > 0) raiseStatus(Status.rejected);
  await print(failures.join(""));
  const lack = failures.length > 0 ? lackOfContext(parser, flags.context) : undefined;
  if (lack !== undefined) note(`${printable(file)}: ${lack}`);

  const passed = `${tests.length - failures.length} passed`;
  let summary = failures.length > 0 ? `${red(`${failures.length} failed`)}, ${passed}` : green(passed);
  if (flags.coverage) {
    const { total, matched, missed } = await coverageOf(checked, tests, context);
    const lines = missed.map(
      ({ rule, span }) => `${at(span)}: not reached in ${rule}: ${printable(excerpt(span, 60))}\n`,
    );
    await print(lines.join(""));
    summary += `; ${matched} of ${total} alternatives reached`;
  }
  await print(`${printable(file)}: ${summary}\n`);
}

function describeFailure({ span, rule, input }: GrammarTest, { message, frame, diff = [] }: TestFailure): string {
  const quoted = JSON.stringify(input.length > 60 ? `${input.slice(0, 59)}…` : input);
  const paint = (line: string): string =>
    line.startsWith("-") ? green(line) : line.startsWith("+") ? red(line) : line;
  const details = [printable(message), ...(frame?.split("\n") ?? []), ...diff.map(printable).map(paint)];
  return `${bold(at(span))}: ${red("failed")}: ${rule} ${printable(quoted)}\n${details.map((line) => `  ${line}\n`).join("")}\n`;
}

function at({ file, start }: Span): string {
  return printable(formatPosition(file.path, lineAndColumn(file, start)));
}
