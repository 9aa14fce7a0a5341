import { fstatSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { InvalidArgumentError, type Command } from "commander";
import type { LoadedParser, ParseOptions } from "../node/load-parser.js";
import { encodingNamed } from "../node/decode.js";
import { contextMaker, contextOption, missingContext, type ContextFlag } from "./context.js";
import { Failure } from "./failure.js";
import { cannot, decodeFile, expandGlobs, readText, type Decoding } from "./files.js";
import { loadGrammar } from "./grammars.js";
import { attempt, note, reportActionError, reportFailure, reportParseError } from "./report.js";

const STANDARD_INPUT = "<stdin>";

/** The flags of every command that runs a grammar on some text. */
export interface InputFlags {
  readonly text?: string;
  readonly start?: string;
  readonly encoding?: string;
  readonly context?: ContextFlag;
  readonly maxDepth?: number;
}

export interface Input {
  /** What messages call it. */
  readonly name: string;
  readonly text: string;
}

/** Gives `command` the arguments `<grammar> [file...]` and the InputFlags. */
export function takingInputs(command: Command): Command {
  return command
    .argument("<grammar>", "the grammar file")
    .argument("[file...]", "files or globs to read; without any, or for -, standard input")
    .option("-t, --text <string>", "read this text instead of a file")
    .option("-s, --start <rule>", "start from this rule")
    .option("--encoding <label>", "the input's encoding, such as latin1 or gbk (default: UTF-8 or UTF-16)", encoding)
    .addOption(contextOption())
    .option("--max-depth <number>", "how deeply the input may nest", positiveInteger);
}

/** Loads `grammar` and calls `use` for each input. Whatever goes wrong with one input, the others still run. */
export async function runOnInputs(
  grammar: string,
  files: readonly string[],
  flags: InputFlags,
  use: (parser: LoadedParser, input: Input, options: ParseOptions) => Promise<void>,
  load = () => loadGrammar(grammar, { entry: flags.start }),
): Promise<void> {
  if (flags.text !== undefined && files.length > 0) throw new Failure("give either --text or files, not both");
  const parser = await load();
  if (!parser) return;
  const context = await contextMaker(flags.context);
  for await (const input of readInputs(files, flags)) {
    try {
      await use(parser, input, {
        source: input.name,
        context: context(),
        maxDepth: flags.maxDepth,
      });
    } catch (error) {
      const failure = error instanceof Failure ? error : missingContext(error, parser, flags.context);
      if (failure) reportFailure(failure);
      else if (error instanceof parser.ParseError) reportParseError(error, input.name);
      else reportActionError(error, input.name, input.text);
    }
  }
}

/** The inputs that can be read, one at a time. The others are reported. */
export async function* readInputs(files: readonly string[], flags: InputFlags): AsyncGenerator<Input> {
  if (flags.text !== undefined) {
    yield { name: "<text>", text: flags.text };
    return;
  }
  const fix = `name the right encoding with --encoding${flags.encoding ? "" : ", such as --encoding latin1"}`;
  const decoding = { encoding: flags.encoding, fix };
  for (const file of files.length > 0 ? await expandGlobs(files) : ["-"]) {
    const text = await attempt(() => (file === "-" ? readStandardInput(decoding) : readText(file, decoding)));
    if (text !== undefined) yield { name: file === "-" ? STANDARD_INPUT : file, text };
  }
}

async function readStandardInput(decoding: Decoding): Promise<string> {
  // Node would give a folder as an empty stream.
  if (fstatSync(0).isDirectory()) throw cannot("read standard input", { code: "EISDIR" });
  if (process.stdin.isTTY) note("Reading standard input; Ctrl-D ends it.");
  const bytes = await buffer(process.stdin).catch((error: unknown) => {
    throw cannot("read standard input", error);
  });
  return decodeFile(bytes, STANDARD_INPUT, decoding);
}

function encoding(label: string): string {
  const name = encodingNamed(label);
  if (name === undefined)
    throw new InvalidArgumentError("Try utf-8, utf-16le, latin1, windows-1251, gbk or shift_jis.");
  return name;
}

/** Reads the argument of a flag. */
export function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number above 0.");
  return Number(text);
}
