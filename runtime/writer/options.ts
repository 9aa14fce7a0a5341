import { chooseEntry, type ParseResult } from "../core/run.js";
import type { ParseOptions } from "../core/state.js";
import type { PrintPositions } from "./values.js";

export interface PrintOptions<Start extends string = string, Context = unknown> {
  /** The entry rule whose value it is. */
  readonly start?: Start | undefined;
  /** One level of indentation. Default two spaces. */
  readonly indent?: string | undefined;
  /** Brackets and lists are broken into lines to stay within this. Default 80. */
  readonly width?: number | undefined;
  /** What actions and conditions see as `$context` when the text is parsed back. */
  readonly context?: Context | undefined;
  /** How deeply the text may nest when it is parsed back. Default 2,000. */
  readonly maxDepth?: number | undefined;
}

/** `Value`, in which records need no `span`. */
export type SpansOptional<Value> = Value extends readonly (infer Item)[]
  ? readonly SpansOptional<Item>[]
  : Value extends { span: { start: number; end: number } }
    ? { [Key in keyof Value as Exclude<Key, "span">]: SpansOptional<Value[Key]> } & { span?: Value["span"] }
    : Value extends Record<string, unknown>
      ? { [Key in keyof Value]: SpansOptional<Value[Key]> }
      : Value;

/** What any printer knows of its parser. */
export interface PrintedLanguage extends PrintPositions {
  readonly first: string;
  /** Whether an action may change `$context`, so that a text can be parsed only once. */
  readonly changesContext?: true;
  readonly safeParse: (text: string, options: never) => ParseResult<unknown>;
}

export interface PrintStyle {
  readonly indent: string;
  readonly width: number;
  /** A space wherever one is allowed, for grammars in which tokens that touch read as something else. */
  readonly spaced: boolean;
}

export function readPrintOptions<Entry>(
  { entries, first }: { readonly entries: { readonly [name: string]: Entry }; readonly first: string },
  { start = first, indent = "  ", width = 80, context, maxDepth }: PrintOptions,
): { entry: Entry; style: PrintStyle; parsing: ParseOptions } {
  const parsing = { start, context, maxDepth };
  const entry = chooseEntry(entries, first, parsing) as Entry;
  if (typeof indent !== "string" || (indent !== "  " && /[^ \t]/.test(indent)))
    throw new TypeError("The indent must be a string of spaces or tabs");
  return { entry, style: { indent, width, spaced: false }, parsing };
}
