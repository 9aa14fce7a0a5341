import type { Command } from "commander";
import { firstPrintDifference } from "../../../runtime/writer/values.js";
import type { LoadedParser, ParseOptions } from "../../node/load-parser.js";
import { contextMaker } from "../context.js";
import { Failure, Status } from "../failure.js";
import { examples } from "../help.js";
import { positiveInteger, runOnInputs, takingInputs, type InputFlags } from "../inputs.js";
import { print } from "../output.js";

interface PrintFlags extends InputFlags {
  readonly indent?: number;
  readonly width?: number;
}

interface LoadedPrinter extends LoadedParser {
  print?(value: unknown, options: ParseOptions & { indent?: string; width?: number }): string;
}

export function addPrint(program: Command): void {
  takingInputs(program.command("print"))
    .summary("turn a result back into text")
    .description("Reads a value as JSON and prints a text that parses to it. The grammar must have %printer.")
    .option("--indent <number>", "spaces for each level of indentation (default: 2)", positiveInteger)
    .option("--width <number>", "break lines that are longer than this (default: 80)", positiveInteger)
    .addHelpText("after", examples("descant print settings.gram settings.json"))
    .action(printInputs);
}

async function printInputs(grammar: string, files: string[], flags: PrintFlags): Promise<void> {
  const layout = { indent: " ".repeat(Math.min(flags.indent ?? 2, 100)), width: flags.width };
  const context = await contextMaker(flags.context);
  await runOnInputs(grammar, files, flags, async (parser: LoadedPrinter, { name, text }, options) => {
    if (!parser.print) throw new Failure(`${grammar} has no printer; add \`%printer;\` to it`);
    const value = readJson(text, name);
    const fresh = (): ParseOptions => ({ ...options, context: context() });
    try {
      await print(withFinalLineBreak(parser.print(value, { ...options, ...layout }), parser, fresh));
    } catch (error) {
      throw error instanceof Error && error.name === "PrintError"
        ? new Failure(error.message, Status.rejected, name)
        : error;
    }
  });
}

function readJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ""));
  } catch (error) {
    throw new Failure(`this is not JSON: ${error instanceof Error ? error.message : error}`, Status.rejected, name);
  }
}

/** A text ends with a line break, unless the grammar would read that as a part of it. */
function withFinalLineBreak(text: string, parser: LoadedParser, options: () => ParseOptions): string {
  if (text === "" || text.endsWith("\n")) return text;
  const ended = parser.safeParse(`${text}\n`, options());
  const isSame =
    ended.ok && !firstPrintDifference(parser.parse(text, options()), ended.value, { spans: true, located: true });
  return isSame || process.stdout.isTTY ? `${text}\n` : text;
}
