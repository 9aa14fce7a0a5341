import { valueOrThrow } from "../core/run.js";
import { enterParse, leaveParse, type ParseOptions } from "../core/state.js";
import { roundTripError } from "../writer/check.js";
import { withContextCopy } from "../writer/context.js";
import { PrintError } from "../writer/errors.js";
import { readPrintOptions, type PrintOptions } from "../writer/options.js";
import { printValue, toolsOfPrinter, type CompiledPrinter } from "../writer/print.js";
import type { TokenMatcher } from "../writer/buffer.js";
import { firstPrintDifference, isSurelyEqual } from "../writer/values.js";
import { OutlineCells } from "./cells.js";
import { ValueChanges } from "./changes.js";
import { CommentClaims } from "./draft.js";
import { ValueExcerpts } from "./excerpts.js";
import { TextGaps } from "./gaps.js";
import { indentOfText } from "./habits.js";
import { MERGE_GAVE_UP, TextMerge } from "./merge.js";
import { TextOutline } from "./outline.js";
import type { KeyReader } from "./parts.js";
import { DraftWriter } from "./render.js";

/** What a generated module tells the runtime so that it can find the parts of a value in a text. */
export interface Outliner {
  readonly entries: { readonly [name: string]: (at: number) => unknown };
  /** Matches one comment. */
  readonly comment: TokenMatcher;
}

/**
 * Each way is tried until the parser reads the new value from its text. `short` prints only what has changed, with a
 * little around it, and `whole` also looks at how the unchanged parts are printed now. `plain` does without the habits of the old text in the parts that have
 * changed, and `thorough` in all parts.
 */
const REPRINT_WAYS = ["short", "whole", "plain", "thorough"] as const;

function opensAll(way: (typeof REPRINT_WAYS)[number]): boolean {
  return way === "whole" || way === "thorough";
}

/**
 * The text for `value` that differs least from `text`. The printer writes the old value and the new one, and what differs
 * between those two texts is then done to `text`.
 */
export function reprintValue(
  printer: CompiledPrinter,
  outliner: Outliner,
  text: string,
  value: unknown,
  options: PrintOptions = {},
): string {
  return new Reprinter(printer, outliner, options).reprint(text, value);
}

class Reprinter {
  readonly #printer: CompiledPrinter;
  readonly #outliner: Outliner;
  readonly #options: PrintOptions;
  readonly #parsing: ParseOptions;

  constructor(printer: CompiledPrinter, outliner: Outliner, options: PrintOptions) {
    [this.#printer, this.#outliner, this.#options] = [printer, outliner, options];
    this.#parsing = readPrintOptions(printer, options).parsing;
  }

  reprint(text: string, value: unknown): string {
    const printer = this.#printer;
    const old = valueOrThrow(printer.safeParse(text, this.#withContext(this.#parsing) as never));
    const positions = { ...printer, differing: new Map() };
    if (isSurelyEqual(value, old, positions, 0)) return text;
    const outline = this.#outline(text);
    const indent = this.#options.indent ?? indentOfText(outline) ?? "  ";
    const readsBack = (result: string | undefined): result is string =>
      result !== undefined && !roundTripError(printer, result, value, this.#withContext(this.#parsing));

    for (const way of outline.count > 0 ? REPRINT_WAYS : []) {
      const changes = this.#reading(
        () => new ValueChanges(outline, old, value, positions, this.#readKey, opensAll(way)),
      );
      if (changes.root.isSame) return text;
      const excerpts = this.#reading(() => new ValueExcerpts(outline, changes, way === "short"));
      const result = this.#merge(outline, changes, excerpts, indent, way);
      if (readsBack(result)) return result;
      if (!firstPrintDifference(value, old, printer)) return text;
    }
    // The comments at least are kept, at the top.
    const fresh = printValue(printer, value, this.#withContext({ ...this.#options, indent }));
    const lineBreak = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
    const gaps = Array.from({ length: outline.count + 1 }, (_none, gap) => outline.gap(gap).trim()).filter(
      (gap) => gap !== "",
    );
    const ending = /[\r\n]$/.test(text) && !/[\r\n]$|^$/.test(fresh) ? lineBreak : "";
    const start = text.slice(0, outline.gapStart(0)) + gaps.map((gap) => gap + lineBreak).join("");
    const body = lineBreak === "\n" ? [fresh] : [fresh.replaceAll("\n", lineBreak), fresh];
    return body.flatMap((each) => [start + each + ending, start + each]).find(readsBack) ?? fresh;
  }

  #merge(
    outline: TextOutline,
    changes: ValueChanges,
    excerpts: ValueExcerpts,
    indent: string,
    way: (typeof REPRINT_WAYS)[number],
  ): string | undefined {
    const printer = this.#printer;
    const isPlain = way === "plain" || way === "thorough";
    const printed = (value: unknown, guide?: ValueExcerpts["guide"]): TextOutline | undefined => {
      try {
        return this.#outline(printValue(printer, value, this.#withContext({ ...this.#options, indent }), guide));
      } catch (error) {
        if (error instanceof PrintError) return undefined;
        throw error;
      }
    };
    const fresh = printed(excerpts.value, isPlain ? undefined : excerpts.guide);
    if (!fresh) return undefined;
    const base = isPlain ? undefined : printed(excerpts.old);
    const { reader } = toolsOfPrinter(printer);
    const { comment } = this.#outliner;
    return this.#reading(() => {
      const gaps = new TextGaps(outline, (gap) => {
        reader.load(gap);
        return (at) => reader.readAt(comment, at);
      });
      const claims = new CommentClaims(gaps);
      const mayBreakLines = !!printer.skip && reader.read(printer.skip, "\n") === 1;
      const sources = {
        claims,
        changes,
        base,
        fresh,
        readKey: this.#readKey,
        tagFields: printer.tagFields ?? [],
        mayBreakLines,
        isPlain,
        isThorough: opensAll(way),
      };
      try {
        return new DraftWriter(claims, fresh, indent, isPlain).write(new TextMerge(sources).draft());
      } catch (thrown) {
        if (thrown === MERGE_GAVE_UP) return undefined;
        throw thrown;
      }
    });
  }

  readonly #readKey: KeyReader = (outline, key) => {
    toolsOfPrinter(this.#printer).reader.load(outline.slice(key));
    return key.label?.read?.(0);
  };

  /** Runs `work`, which calls the parser's functions on short texts. */
  #reading<Result>(work: () => Result): Result {
    const { state } = this.#printer;
    const outer = enterParse(state, "", this.#withContext(this.#parsing));
    try {
      return work();
    } finally {
      leaveParse(state, outer);
    }
  }

  /** `text` is known to parse. */
  #outline(text: string): TextOutline {
    const { state, first } = this.#printer;
    const outer = enterParse(state, text, this.#withContext(this.#parsing));
    try {
      const cells = (state.recovery = new OutlineCells(text.length));
      const root = this.#outliner.entries[this.#parsing.start ?? first]?.(state.origin);
      if (typeof root !== "number")
        throw new PrintError(
          [],
          "the text is read differently each time, so a condition must depend on changing state",
        );
      return new TextOutline(text, cells, root);
    } finally {
      leaveParse(state, outer);
    }
  }

  /** Where actions change the context, each of the parses gets a copy, if the context is plain data. */
  #withContext<Options extends { readonly context?: unknown }>(options: Options): Options {
    return this.#printer.changesContext ? withContextCopy(options) : options;
  }
}
