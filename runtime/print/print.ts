import { PrintAttempt } from "./attempt.js";
import { flattenPrintParts, type PrintForm, type PrintRule } from "./forms.js";
import { nothingAhead } from "./gaps.js";
import { recallPrintAnswer, rememberPrintAnswer, type PrintAnswer, type PrintGoal, type PrintSearch } from "./goals.js";
import { layOutPrintParts } from "./layout.js";
import { PrintNode } from "./nodes.js";
import { PrintReader } from "./reader.js";
import { performPrintForm } from "./structure.js";
import {
  describePrintedValue,
  firstPrintDifference,
  printPathText,
  type PrintPath,
  type PrintPositions,
} from "./values.js";
import type { ParseResult } from "../core/run.js";
import type { ParseOptions } from "../core/state.js";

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

/** A value that the grammar has no text for. */
export class PrintError extends Error {
  override name = "PrintError";
  /** The keys and indexes that lead to the part that cannot be printed. */
  readonly path: PrintPath;

  constructor(path: PrintPath, reason: string, cause?: unknown) {
    const steps =
      path.length > 40
        ? `${printPathText(path.slice(0, 20))} … ${printPathText(path.slice(-20))}`
        : printPathText(path);
    super(`cannot print ${steps || "the value"}: ${reason}`, cause === undefined ? {} : { cause });
    this.path = path;
  }
}

export interface PrintEntry {
  readonly rule: PrintRule;
  /** Without it, the value is the rule's one item. */
  readonly shape?: "optional" | "many";
}

/** What a generated module tells the runtime about its printer. */
export interface PrintGrammar extends PrintPositions {
  readonly entries: { readonly [name: string]: PrintEntry };
  readonly first: string;
  /** What is skipped before most tokens. */
  readonly skip?: PrintRule;
  /** Whether an action may change `$context`, so that a text can be parsed only once. */
  readonly changesContext?: true;
  readonly safeParse: (text: string, options: never) => ParseResult<unknown>;
}

/**
 * A text that parses to `value`. The quick search looks at each token alone, which is nearly always enough. The
 * careful one also asks, at each choice, what the parser would do with the text that follows.
 */
export function printWithGrammar(grammar: PrintGrammar, value: unknown, options: PrintOptions = {}): string {
  const { start = grammar.first, indent = "  ", width = 80, context, maxDepth } = options;
  const entry = Object.hasOwn(grammar.entries, start) ? grammar.entries[start] : undefined;
  if (!entry)
    throw new TypeError(`"${start}" is not an entry rule; there are: ${Object.keys(grammar.entries).join(", ")}`);
  if (typeof indent !== "string" || /[^ \t]/.test(indent))
    throw new TypeError("The indent must be a string of spaces or tabs");
  const search = { reader: new PrintReader(grammar.skip), options: { context, maxDepth }, positions: grammar };
  const form: PrintForm = { kind: "call", rule: entry.rule, spreads: true };
  const source = entry.shape === "many" ? "items" : entry.shape && value === undefined ? "none" : "one";
  let misread: PrintError | undefined;

  for (const careful of grammar.changesContext ? [true] : [false, true]) {
    const node = new PrintNode(value);
    const ahead = careful ? nothingAhead(grammar.skip) : undefined;
    const root = { form, node, source, tight: false, wraps: undefined, ahead, avoid: [], parent: undefined } as const;
    const answer = solvePrintGoal(root, search);
    if (!answer.ok) {
      if (!careful) continue;
      const error = errorForNode(node.innermostFailure());
      const isFinerThanThat = misread && error.path.every((key, index) => key === misread?.path[index]);
      throw isFinerThanThat ? misread : error;
    }
    const parts = flattenPrintParts(answer.parts);
    for (const spaced of careful && !grammar.changesContext ? [false, true] : [false]) {
      const text = layOutPrintParts(parts, { indent, width, spaced }, search.reader, grammar.skip);
      misread = roundTripError(grammar, text, value, { start, context, maxDepth });
      if (!misread) return text;
    }
  }
  throw misread;
}

function solvePrintGoal(root: PrintGoal, search: PrintSearch): PrintAnswer {
  const waiting: PrintAttempt[] = [];
  let attempt = new PrintAttempt(root, search);
  let answer: PrintAnswer | undefined;
  for (let suspiciousDepth = 1024; ;) {
    const result = attempt.advance(performPrintForm, answer);
    if ("ok" in result) {
      rememberPrintAnswer(attempt.goal, result);
      const outer = waiting.pop();
      if (!outer) return result;
      [attempt, answer] = [outer, result];
      continue;
    }
    answer = recallPrintAnswer(result);
    if (answer) continue;
    waiting.push(attempt);
    attempt = new PrintAttempt(result, search);
    if (waiting.length < suspiciousDepth) continue;
    suspiciousDepth *= 2;
    const cycle = result.node.cycle();
    if (cycle) throw new PrintError(cycle.path, "it holds itself");
    const { path } = result.node;
    if (waiting.length > 100 * (path.length + 1)) throw new PrintError(path, "the grammar goes round in circles on it");
  }
}

function errorForNode({ path, value, role, thrown }: PrintNode): PrintError {
  if (value === undefined && path.length > 0) return new PrintError(path, "it is missing");
  const what = `${role === "key" ? "the key " : ""}${describePrintedValue(value)}`;
  const aside = thrown instanceof Error ? ` (@print threw: ${thrown.message})` : "";
  return new PrintError(path, `the grammar cannot express ${what} there${aside}`, thrown);
}

/** The last check: what is wrong with `text`, if the parser does not make `value` of it. */
function roundTripError(
  grammar: PrintGrammar,
  text: string,
  value: unknown,
  options: ParseOptions,
): PrintError | undefined {
  const result = grammar.safeParse(text, options as never);
  if (result.ok === false) {
    const { error } = result;
    if (error.code === "too-deep")
      throw new PrintError([], "it nests too deeply to be parsed back; raise maxDepth", error);
    return new PrintError([], `its text would not parse: ${error.message}`, error);
  }
  const difference = firstPrintDifference(value, result.value, grammar);
  if (!difference) return undefined;
  const [given, parsed] = [difference.given, difference.parsed].map(describePrintedValue);
  return new PrintError(
    difference.path,
    `the grammar cannot express ${given} there: it would be read back as ${parsed}`,
  );
}
