import { roundTripError } from "../writer/check.js";
import { inexpressible, PrintError } from "../writer/errors.js";
import { readPrintOptions, type PrintedLanguage, type PrintOptions } from "../writer/options.js";
import { PrintAttempt } from "./attempt.js";
import { flattenPrintParts, type PrintForm, type PrintRule } from "./forms.js";
import { nothingAhead } from "./gaps.js";
import { recallPrintAnswer, rememberPrintAnswer, type PrintAnswer, type PrintGoal, type PrintSearch } from "./goals.js";
import { layOutPrintParts } from "./layout.js";
import { PrintNode } from "./nodes.js";
import { PrintReader } from "./reader.js";
import { performPrintForm } from "./structure.js";

export interface PrintEntry {
  readonly rule: PrintRule;
  /** Without it, the value is the rule's one item. */
  readonly shape?: "optional" | "many";
}

/** What a generated module tells the search about its grammar. */
export interface PrintGrammar extends PrintedLanguage {
  readonly entries: { readonly [name: string]: PrintEntry };
  /** What is skipped before most tokens. */
  readonly skip?: PrintRule;
}

/**
 * A text that parses to `value`. The quick search looks at each token alone, which is nearly always enough. The
 * careful one also asks, at each choice, what the parser would do with the text that follows.
 */
export function printWithGrammar(grammar: PrintGrammar, value: unknown, options: PrintOptions = {}): string {
  const { entry, style, parsing } = readPrintOptions(grammar, options);
  const { context, maxDepth } = parsing;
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
      const failed = node.innermostFailure();
      const error = inexpressible(failed.path, failed.value, failed.role === "key", failed.thrown);
      const isFinerThanThat = misread && error.path.every((key, index) => key === misread?.path[index]);
      throw isFinerThanThat ? misread : error;
    }
    const parts = flattenPrintParts(answer.parts);
    for (const spaced of careful && !grammar.changesContext ? [false, true] : [false]) {
      const text = layOutPrintParts(parts, { ...style, spaced }, search.reader, grammar.skip);
      misread = roundTripError(grammar, text, value, parsing);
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
