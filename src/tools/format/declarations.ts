import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { partsOf, tokensIn, type Item, type RuleNode } from "../syntax/tree.js";
import { hasComment, printGap, printGapBetweenDeclarations } from "./comments.js";
import { ExpressionPrinter } from "./expressions.js";
import { flatWidth } from "./width.js";

const { group, hardline, indent, line, softline } = builders;

/** Neighbouring rules have their `=` in one column, unless that puts more spaces than this after a name. */
const MOST_PADDING = 16;

const LONGEST_BEFORE_BLOCK = 60;

interface Declaration {
  readonly node: Item;
  /** All before its `=`, or the whole of a directive. */
  readonly head: Doc;
  readonly rest: Doc;
  /** The widths of the two, if it is a rule that takes one line. */
  readonly widths?: readonly [head: number, rest: number] | undefined;
}

function printDirective(node: Item, expressions: ExpressionPrinter): Doc {
  const textOf = (item: Item): string => expressions.textOf(item);
  const parts = partsOf(node);
  const [name, argument, end] = parts;
  if (node.kind === "rule" && node.tag === "Skip" && name && argument && end) {
    const doc = [
      textOf(name),
      indent(expressions.choiceAfter(name, argument, line)),
      expressions.closing(argument, end, softline),
    ];
    return group(doc, { shouldBreak: expressions.isInColumn(argument) });
  }
  const separator = (before: Item, after: Item): Doc => {
    if (textOf(before) === "%" || /^[,;]$/.test(textOf(after))) return "";
    return textOf(before) === "," || textOf(after) === "=>" ? group(line) : " ";
  };
  const docs = expressions.join(parts, separator);
  return node.kind === "rule" && node.tag === "Code" ? docs : indent(docs);
}

/** Whether an alternative is one table, or ends in a block, either of which begins on the line of its rule's name. */
function hugs(alternative: Item, expressions: ExpressionPrinter): boolean {
  const parts = partsOf(alternative);
  const tag = parts.map((each) => (each.kind === "rule" ? each.tag : undefined)).at(-1);
  const elements = parts.filter(({ name }) => name === "elements");
  if (tag === "Statements") return flatWidth(elements.map((each) => expressions.print(each))) <= LONGEST_BEFORE_BLOCK;
  const opening = expressions.textOf(tokensIn(alternative)[0] ?? alternative);
  return elements.length === 1 && tag !== "Expression" && /^(?:\(|@infix|@anyOrder|@longest)$/.test(opening);
}

/** A rule from its `=` on. */
function printBody(sign: Doc, [equals, body, end]: readonly [Item, Item, Item], expressions: ExpressionPrinter): Doc {
  const [only, other] = expressions.alternativesOf(body);
  if (!only || other) {
    const inside = [expressions.choiceAfter(equals, body, line), expressions.gap(body, end, line), ";"];
    return group([sign, indent(inside)], { shouldBreak: expressions.isInColumn(body) });
  }
  const sequence = expressions.sequence(partsOf(only), [expressions.gap(only, end, " "), ";"]);
  if (hugs(only, expressions) && !hasComment(expressions.between(equals, only))) return [sign, " ", group(sequence)];
  return group([sign, indent([expressions.gap(equals, only, line), sequence])]);
}

function printDefinition(node: Item, expressions: ExpressionPrinter, printWidth: number): Declaration {
  const parts = partsOf(node);
  const [equals, body, end] = parts.slice(-3);
  const [last] = parts.slice(-4);
  if (!equals || !body || !end || !last) throw new Error("internal error: a rule without a body");
  const head = expressions.join(parts.slice(0, -3), (before, after) => {
    if (before.name !== "annotations") return /^[,:]$/.test(expressions.textOf(before)) ? " " : "";
    return expressions.between(before, after).includes("\n") ? hardline : " ";
  });
  const sign = [expressions.gap(last, equals, " "), expressions.textOf(equals)];
  const rest = printBody(sign, [equals, body, end], expressions);
  const widths = [flatWidth(head), flatWidth(rest)] as const;
  return { node, head, rest, widths: widths[0] + widths[1] <= printWidth ? widths : undefined };
}

/** How many spaces go after each head. `isApart` tells whether something stands between a declaration and the one before. */
function paddingsOf(all: readonly Declaration[], isApart: (index: number) => boolean, printWidth: number): number[] {
  const paddings: number[] = [];
  let run: (readonly [number, number])[] = [];
  const widest = (some: typeof run, part: 0 | 1): number => some.reduce((most, each) => Math.max(most, each[part]), 0);
  const endRun = (): void => {
    const column = widest(run, 0);
    for (const [head] of run) paddings.push(column - head);
    run = [];
  };
  for (const [index, { widths }] of all.entries()) {
    const longer = widths ? [...run, widths] : [];
    const column = widest(longer, 0);
    const fits = column + widest(longer, 1) <= printWidth && longer.every(([head]) => column - head <= MOST_PADDING);
    if (!widths || !fits || isApart(index)) endRun();
    if (widths) run.push(widths);
    else paddings.push(0);
  }
  endRun();
  return paddings;
}

/** The layout of a grammar file without syntax errors. `code` holds that of its TypeScript, by offset. */
export function printGrammar(root: RuleNode, text: string, code: ReadonlyMap<number, Doc>, printWidth: number): Doc {
  const expressions = new ExpressionPrinter(text, code, printWidth);
  const nodes = partsOf(root);
  const all = nodes.map((node): Declaration =>
    node.rule === "definition"
      ? printDefinition(node, expressions, printWidth)
      : { node, head: printDirective(node, expressions), rest: "" },
  );
  const gapBefore = (index: number): string => text.slice(nodes[index - 1]?.end ?? 0, nodes[index]?.start);
  const paddings = paddingsOf(all, (index) => /\n.*\n/s.test(gapBefore(index)), printWidth);
  const docs = all.map(({ head, rest }, index) => [
    index === 0 ? "" : printGapBetweenDeclarations(gapBefore(index)),
    head,
    " ".repeat(paddings[index] ?? 0),
    rest,
  ]);
  const closing = printGap(`${gapBefore(nodes.length).trimEnd()}\n`, hardline);
  return nodes.length === 0 ? printOpening(`${text.trimEnd()}\n`) : [printOpening(gapBefore(0)), docs, closing];
}

/** The comments that a file begins with. */
function printOpening(gap: string): Doc {
  if (!hasComment(gap)) return "";
  const [comments, after = ""] = printGap(`\n${gap.trimStart()}`, "") as [Doc[], Doc];
  return [comments.slice(1), after];
}
