import { Option, type Command } from "commander";
import { examples } from "../help.js";
import { positiveInteger, runOnInputs, takingInputs, type InputFlags } from "../inputs.js";
import { printAll } from "../output.js";
import { formatResult, type Layout } from "../results.js";
import type { StreamFlags } from "../stream.js";

export interface TraceFlags {
  readonly trace?: boolean;
  readonly traceRule?: readonly string[];
  readonly profile?: boolean;
}

interface ParseFlags extends InputFlags, StreamFlags, TraceFlags {
  readonly format: "json" | "dump";
  readonly pretty?: boolean;
}

export function addParse(program: Command): void {
  takingInputs(program.command("parse"))
    .summary("parse a text and print the result")
    .description("Compiles the grammar in memory, parses each input and prints its result.")
    .addOption(
      new Option("--stream", "print each item of a %stream grammar as it is read, as JSON Lines").conflicts([
        "trace",
        "profile",
      ]),
    )
    .option("--max-item-length <number>", "the most characters in one item of --stream", positiveInteger)
    .addOption(new Option("-f, --format <format>", "how to print results").choices(["json", "dump"]).default("json"))
    .option("--pretty", "indent JSON (default on a terminal)")
    .option("--no-pretty", "print each result on one line (default elsewhere)")
    .option("--trace", "show each rule that is tried, on standard error")
    .addOption(
      new Option("--trace-rule <rules>", "trace only these rules, separated by commas")
        .argParser((names, earlier: string[] | undefined) => [...(earlier ?? []), ...names.split(/\s*,\s*/)])
        .implies({ trace: true }),
    )
    .option("--profile", "count each rule's calls, failures and repeated work, on standard error")
    .addHelpText(
      "after",
      examples(
        "descant parse json.gram data.json",
        "descant parse json.gram --start number --text 1.5e3",
        "descant parse json.gram data.json --trace-rule object,member",
      ),
    )
    .action(parse);
}

async function parse(grammar: string, files: string[], flags: ParseFlags): Promise<void> {
  if (flags.stream || flags.maxItemLength) return (await import("../stream.js")).streamInputs(grammar, files, flags);
  const tracing = flags.trace || flags.profile ? new (await import("../tracing.js")).Tracing(flags) : undefined;
  await runOnInputs(
    grammar,
    files,
    flags,
    (parser, { name, text }, options) => {
      const result = tracing ? tracing.parse(parser, text, options) : parser.parse(text, options);
      return printAll(formatResult(result, layoutOf(flags), name));
    },
    tracing && (() => tracing.load(grammar, flags.start)),
  );
  tracing?.finish();
}

function layoutOf({ format, pretty = process.stdout.isTTY }: ParseFlags): Layout {
  if (format === "dump") return "dump";
  return pretty ? "indented" : "line";
}
