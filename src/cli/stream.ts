import { createReadStream, fstatSync, statSync } from "node:fs";
import type { Chunks } from "../../runtime/stream/chunks.js";
import type { StreamOptions } from "../../runtime/stream/stream.js";
import type { LoadedParser } from "../node/load-parser.js";
import { contextMaker, missingContext } from "./context.js";
import { Failure, Status } from "./failure.js";
import { cannot, expandGlobs } from "./files.js";
import { loadGrammar } from "./grammars.js";
import type { InputFlags } from "./inputs.js";
import { print } from "./output.js";
import { describeThrown, note, formatPosition, reportFailure, reportParseError } from "./report.js";
import { formatResult } from "./results.js";
import { decodeChunks } from "./stream-decode.js";
import { Progress } from "./stream-progress.js";

export interface StreamFlags extends InputFlags {
  readonly stream?: boolean;
  readonly maxItemLength?: number;
  readonly format?: string;
  readonly pretty?: boolean;
}

interface StreamingParser extends LoadedParser {
  parseStream(chunks: Chunks, options: StreamOptions): AsyncIterable<unknown>;
}

const BATCH_SIZE = 1 << 16;

/** `descant parse --stream`. Whatever goes wrong with one input, the others still run. */
export async function streamInputs(grammar: string, files: readonly string[], flags: StreamFlags): Promise<void> {
  if (!flags.stream) throw new Failure("--max-item-length is for --stream");
  if (flags.pretty || flags.format === "dump") throw new Failure("--stream prints JSON Lines, and no other layout");
  if (flags.text !== undefined && files.length > 0) throw new Failure("give either --text or files, not both");
  const parser = await loadGrammar(grammar, { entry: flags.start });
  if (!parser) return;
  if (!canStream(parser)) {
    const fix = "it needs `%stream;`, and a start rule of the form `item*` or `item+`";
    const hint = flags.start === undefined ? "" : "; --start can name no other rule";
    throw new Failure(`${grammar} cannot be used with --stream: ${fix}${hint}`);
  }
  const context = await contextMaker(flags.context);
  for (const file of files.length > 0 ? await expandGlobs(files) : ["-"]) {
    const name = flags.text !== undefined ? "<text>" : file === "-" ? "<stdin>" : file;
    try {
      await printItems(parser, file, name, flags, context());
    } catch (error) {
      if (error instanceof parser.ParseError) reportParseError(error, name);
      else
        reportFailure(
          error instanceof Failure
            ? error
            : (missingContext(error, parser, flags.context) ?? actionFailure(error, name)),
        );
    }
  }
}

function canStream(parser: LoadedParser): parser is StreamingParser {
  return "parseStream" in parser;
}

async function printItems(
  parser: StreamingParser,
  file: string,
  name: string,
  flags: StreamFlags,
  context: unknown,
): Promise<void> {
  const { text, encoding, maxDepth, maxItemLength } = flags;
  const progress = new Progress(name);
  let batch = "";

  async function flush(): Promise<void> {
    if (batch === "") return;
    if (process.stdout.isTTY) progress.erase();
    await print(batch);
    batch = "";
  }

  // A chunk's items are printed before the next is read, so a slow reader pauses the input and no item waits.
  async function* paced(chunks: AsyncIterable<string>): AsyncGenerator<string> {
    for await (const chunk of chunks) {
      yield chunk;
      await flush();
      if (file !== "-" || !process.stdin.isTTY) progress.draw();
    }
  }

  const fix = `name the right encoding with --encoding${encoding ? "" : ", such as --encoding latin1"}`;
  const chunks = text === undefined ? paced(decodeChunks(bytesOf(file, progress), name, { encoding, fix })) : [text];
  const options = { source: name, context, maxDepth, maxItemLength };
  try {
    for await (const item of parser.parseStream(chunks, options)) {
      progress.items++;
      for (const piece of formatResult(item, "line", name)) {
        batch += piece;
        if (batch.length >= BATCH_SIZE) await flush();
      }
    }
  } finally {
    progress.erase();
    await flush();
  }
}

async function* bytesOf(file: string, progress: Progress): AsyncGenerator<Uint8Array> {
  const isStandard = file === "-";
  // An earlier `-` has used it up, or given up on it.
  if (isStandard && process.stdin.destroyed) return;
  try {
    const stats = isStandard ? fstatSync(0) : statSync(file);
    // Node would give a folder on standard input as an empty stream.
    if (stats.isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
    if (stats.isFile()) progress.size = stats.size;
    if (isStandard && process.stdin.isTTY) note("Reading standard input; Ctrl-D ends it.");
    for await (const chunk of (isStandard ? process.stdin : createReadStream(file)) as AsyncIterable<Uint8Array>) {
      progress.bytes += chunk.length;
      yield chunk;
    }
  } catch (error) {
    throw cannot(`read ${isStandard ? "standard input" : file}`, error);
  }
}

/** Without a frame, since the text is gone. */
function actionFailure(thrown: unknown, name: string): Failure {
  const { line, column } = Object(thrown) as Record<string, unknown>;
  const position =
    typeof line === "number" && typeof column === "number" ? formatPosition(name, { line, column }) : name;
  return new Failure(`an action threw ${describeThrown(thrown)}`, Status.rejected, position);
}
