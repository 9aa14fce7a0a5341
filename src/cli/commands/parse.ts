import { Option, type Command } from "commander";
import { examples } from "../help.js";
import { runOnInputs, takingInputs, type InputFlags } from "../inputs.js";
import { printAll } from "../output.js";
import { formatResult, type Layout } from "../results.js";

interface ParseFlags extends InputFlags {
  readonly format: "json" | "dump";
  readonly pretty?: boolean;
}

export function addParse(program: Command): void {
  takingInputs(program.command("parse"))
    .summary("parse a text and print the result")
    .description("Compiles the grammar in memory, parses each input and prints its result.")
    .addOption(new Option("-f, --format <format>", "how to print results").choices(["json", "dump"]).default("json"))
    .option("--pretty", "indent JSON (default on a terminal)")
    .option("--no-pretty", "print each result on one line (default elsewhere)")
    .addHelpText(
      "after",
      examples("descant parse json.gram data.json", "descant parse json.gram --start number --text 1.5e3"),
    )
    .action(parse);
}

async function parse(grammar: string, files: string[], flags: ParseFlags): Promise<void> {
  await runOnInputs(grammar, files, flags, (parser, { name, text }, options) =>
    printAll(formatResult(parser.parse(text, options), layoutOf(flags), name)),
  );
}

function layoutOf({ format, pretty = process.stdout.isTTY }: ParseFlags): Layout {
  if (format === "dump") return "dump";
  return pretty ? "indented" : "line";
}
