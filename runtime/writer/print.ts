import type { Skipper } from "../core/run.js";
import { enterParse, leaveParse, type ParseOptions, type ParserState } from "../core/state.js";
import { roundTripError } from "./check.js";
import { isCopyableData, withContextCopy } from "./context.js";
import { nestsTooDeeply, type PrintError } from "./errors.js";
import { TokenJoiner } from "./join.js";
import { chooseGaps } from "./layout.js";
import { readPrintOptions, type PrintedLanguage, type PrintOptions, type PrintStyle } from "./options.js";
import { Printer, PRINTER_GAVE_UP, type PrintFunction } from "./printer.js";
import { TokenReader } from "./reading.js";
import { memoryForTable, type BufferMemory, type PrintToken } from "./buffer.js";
import { DictEntry, PrintTrail, type QuotingGuide } from "./trail.js";

/** What a generated module tells the runtime about its printer. */
export interface CompiledPrinter extends PrintedLanguage {
  readonly state: ParserState;
  readonly entries: { readonly [name: string]: PrintFunction };
  /** A function, so that it costs nothing unused. */
  readonly tokens: () => readonly PrintToken[];
  /** What is skipped before most tokens. */
  readonly skip?: Skipper;
  readonly tagFields?: readonly string[];
  readonly takesResults?: true;
  /** Only a grammar with a rule whose text the value does not decide has one. */
  readonly search?: (value: unknown, options: PrintOptions) => string;
}

/** What a printer keeps between calls. It holds the memory for a long text only until the engine wants that back. */
export interface PrinterTools {
  readonly reader: TokenReader;
  readonly joiner: TokenJoiner;
  /** V8 throws away the code that it made for a class once no instance is left, so one of each is kept. */
  readonly specimens: readonly object[];
  spare: { deref(): BufferMemory | undefined } | undefined;
}

const toolsOfPrinters: WeakMap<CompiledPrinter, PrinterTools> = /* @__PURE__ */ new WeakMap();

export function toolsOfPrinter(printer: CompiledPrinter): PrinterTools {
  let tools = toolsOfPrinters.get(printer);
  if (!tools) {
    const reader = new TokenReader(printer.state, printer.tokens(), printer.skip);
    const memory = memoryForTable(reader.table);
    const specimens = [new Printer(reader, printer, undefined, memory), new DictEntry("", undefined)];
    tools = { reader, joiner: new TokenJoiner(reader), specimens, spare: undefined };
    toolsOfPrinters.set(printer, tools);
  }
  return tools;
}

/**
 * A text that parses to `value`. A quick pass nearly always finds it. If the parser reads that as something else, a
 * careful one tests every token and gap, and can tell which part is at fault.
 */
export function printValue(
  printer: CompiledPrinter,
  value: unknown,
  options: PrintOptions = {},
  guide?: QuotingGuide,
): string {
  const { entry, style, parsing } = readPrintOptions(printer, options);
  const { search } = printer;
  const hasEffects = printer.changesContext && Object(parsing.context) === parsing.context;
  // The caller's context sees exactly one parse.
  const hasOneTry = hasEffects && !isCopyableData(parsing.context);
  if (hasOneTry && search) return search(value, options);
  let error: PrintError | undefined;
  for (const pass of hasOneTry ? ["careful"] : guide ? ["careful", "spaced"] : ["quick", "careful", "spaced"]) {
    if (pass === "spaced" && search) break;
    const trail = pass === "quick" ? undefined : new PrintTrail(value, guide);
    const text = writeText(
      printer,
      entry,
      value,
      trail,
      pass === "spaced" ? { ...style, spaced: true } : style,
      parsing,
    );
    if (text === undefined && !trail) continue;
    if (text === undefined) {
      error = trail?.error(printer.tagFields ?? []);
      break;
    }
    const isTrial = hasEffects && !hasOneTry;
    const misread =
      (isTrial && roundTripError(printer, text, value, withContextCopy(parsing))) ||
      roundTripError(printer, text, value, parsing);
    if (!misread) return text;
    if (pass !== "spaced") error = misread;
  }
  if (search) return search(value, options);
  throw error;
}

function writeText(
  printer: CompiledPrinter,
  write: PrintFunction,
  value: unknown,
  trail: PrintTrail | undefined,
  style: PrintStyle,
  options: ParseOptions,
): string | undefined {
  const tools = toolsOfPrinter(printer);
  const { reader, joiner } = tools;
  const memory = tools.spare?.deref() ?? memoryForTable(reader.table);
  const outer = enterParse(printer.state, "", options);
  tools.spare = undefined;
  try {
    const out = new Printer(reader, printer, trail, memory);
    out.takesResults = !!printer.takesResults;
    if (!out.run(write, value)) return undefined;
    chooseGaps(out, style, reader);
    return joiner.join(out, style.indent, !!trail);
  } catch (thrown) {
    const isOverflow = thrown instanceof Error && /^(Maximum call stack|too much recursion)/.test(thrown.message);
    if (thrown === PRINTER_GAVE_UP || (isOverflow && printer.search)) return undefined;
    throw isOverflow ? nestsTooDeeply(thrown) : thrown;
  } finally {
    const isSmall = memory.cells.length + memory.units.length < 300_000;
    tools.spare = isSmall ? { deref: () => memory } : globalThis.WeakRef && new WeakRef(memory);
    reader.value = undefined;
    leaveParse(printer.state, outer);
  }
}
