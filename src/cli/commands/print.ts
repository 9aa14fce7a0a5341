import type { Command } from "commander";
import { firstPrintDifference } from "../../../runtime/writer/values.js";
import { encodeLike } from "../../node/encode.js";
import type { LoadedParser, ParseOptions } from "../../node/load-parser.js";
import { contextMaker } from "../context.js";
import { Failure, Status } from "../failure.js";
import { decodeFile, readBytes } from "../files.js";
import { examples } from "../help.js";
import { positiveInteger, runOnInputs, takingInputs, type InputFlags } from "../inputs.js";
import { print } from "../output.js";
import { reportParseError } from "../report.js";

interface PrintFlags extends InputFlags {
  readonly indent?: number;
  readonly width?: number;
  readonly original?: string;
}

type PrintOptions = ParseOptions & { indent?: string; width?: number };

interface LoadedPrinter extends LoadedParser {
  print?(value: unknown, options: PrintOptions): string;
  reprint?(text: string, value: unknown, options: PrintOptions): string;
}

/** The file of `--original`. */
interface Original {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly text: string;
}

export function addPrint(program: Command): void {
  takingInputs(program.command("print"))
    .summary("turn a result back into text")
    .description("Reads a value as JSON and prints a text that parses to it. The grammar must have %printer.")
    .option("--original <file>", "keep all of this file that the value has not changed, comments too")
    .option("--indent <number>", "spaces for each level of indentation (default: 2)", positiveInteger)
    .option("--width <number>", "break lines that are longer than this (default: 80)", positiveInteger)
    .addHelpText(
      "after",
      examples(
        "descant print settings.gram settings.json",
        "descant print settings.gram changed.json --original settings.txt",
      ),
    )
    .action(printInputs);
}

async function printInputs(grammar: string, files: string[], flags: PrintFlags): Promise<void> {
  const layout = {
    indent: flags.indent === undefined ? undefined : " ".repeat(Math.min(flags.indent, 100)),
    width: flags.width,
  };
  const context = await contextMaker(flags.context);
  const original = flags.original === undefined ? undefined : await readOriginal(flags.original, flags.encoding);
  // The encoding is then that of the original, since `descant parse` prints UTF-8.
  const inputFlags = original ? { ...flags, encoding: undefined } : flags;
  await runOnInputs(grammar, files, inputFlags, async (parser: LoadedPrinter, { name, text }, options) => {
    if (!parser.print) throw new Failure(`${grammar} has no printer; add \`%printer;\` to it`);
    const value = readJson(text, name);
    const fresh = (): ParseOptions => ({ ...options, context: context() });
    try {
      if (!original)
        return await print(withFinalLineBreak(parser.print(value, { ...options, ...layout }), parser, fresh));
      const read = parser.safeParse(original.text, { ...fresh(), source: original.name });
      if (!read.ok) return reportParseError(read.error, original.name);
      if (!parser.reprint) throw new Failure(`the code of ${grammar} has a \`reprint\` of its own`);
      await print(encoded(parser.reprint(original.text, value, { ...options, ...layout }), original, flags.encoding));
    } catch (error) {
      throw error instanceof Error && error.name === "PrintError"
        ? new Failure(error.message, Status.rejected, name)
        : error;
    }
  });
}

async function readOriginal(name: string, encoding: string | undefined): Promise<Original> {
  const bytes = await readBytes(name);
  return { name, bytes, text: decodeFile(bytes, name, { encoding, fix: "name the right encoding with --encoding" }) };
}

function encoded(text: string, { name, bytes }: Original, encoding: string | undefined): Uint8Array {
  try {
    return encodeLike(bytes, text, encoding);
  } catch (error) {
    throw error instanceof RangeError ? new Failure(error.message, Status.rejected, name) : error;
  }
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
