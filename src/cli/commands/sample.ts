import type { Command } from "commander";
import { contextMaker, contextOption, lackOfContext, type ContextFlag } from "../context.js";
import { Failure, Status } from "../failure.js";
import { examples } from "../help.js";
import { positiveInteger } from "../inputs.js";
import { printAll } from "../output.js";
import { note } from "../report.js";

interface SampleFlags {
  readonly count: number;
  readonly seed: string;
  readonly start?: string;
  readonly json?: boolean;
  readonly context?: ContextFlag;
}

export function addSample(program: Command): void {
  program
    .command("sample")
    .summary("make up inputs that a grammar accepts")
    .description("Prints varied inputs that cover the grammar's alternatives, each checked by its parser.")
    .argument("<grammar>", "the grammar file")
    .option("-n, --count <number>", "how many inputs", positiveInteger, 10)
    .option("--seed <seed>", "the same seed gives the same inputs", "1")
    .option("-s, --start <rule>", "make inputs for this rule")
    .option("--json", "print one JSON string a line")
    .addOption(contextOption())
    .addHelpText("after", examples("descant sample json.gram", "descant sample json.gram --count 500 --seed 7 --json"))
    .action(sample);
}

async function sample(file: string, flags: SampleFlags): Promise<void> {
  const { checkGrammar, parserOf, startRule } = await import("../checked-grammar.js");
  const { NoSample, samples } = await import("../../tools/sample/sampler.js");
  const checked = await checkGrammar(file);
  if (!checked) return;
  const start = startRule(checked, flags.start);
  const parser = await parserOf(checked, [start]);
  // An input on which an action throws is only passed over.
  const lack = lackOfContext(parser, flags.context);
  if (lack !== undefined) note(`${file}: ${lack}`);
  const context = await contextMaker(flags.context);
  const inputs = samples({ facts: checked.analysis.facts, parser, start, seed: flags.seed, context });

  function* lines(): Generator<string> {
    for (let made = 0; made < flags.count; made++) {
      const input = inputs.next().value;
      yield `${flags.json ? JSON.stringify(input) : input}\n`;
    }
  }
  await printAll(lines()).catch((error: unknown) => {
    throw error instanceof NoSample ? new Failure(error.message, Status.rejected, file) : error;
  });
}
