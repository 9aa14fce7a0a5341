import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { partsOf, tokensIn, type Item, type RuleNode } from "../syntax/tree.js";
import { hasComment, printGap, verbatim } from "./comments.js";
import { flatWidth } from "./width.js";

const { align, fill, group, hardline, ifBreak, indent, line, softline } = builders;

/** A choice of more literals than this is a list of words, and fills its lines. */
const MOST_WORDS_IN_A_COLUMN = 12;

/** Lays out the expressions of one file. */
export class ExpressionPrinter {
  readonly #text: string;
  readonly #code: ReadonlyMap<number, Doc>;
  readonly #printWidth: number;

  /** `code` holds the layout of TypeScript, by its offset. */
  constructor(text: string, code: ReadonlyMap<number, Doc>, printWidth: number) {
    this.#printWidth = printWidth;
    this.#text = text;
    this.#code = code;
  }

  textOf({ start, end }: Item): string {
    return this.#text.slice(start, end);
  }

  /** The blanks and comments between two items, without the optional mark that may stand there. */
  between(before: Item, after: Item): string {
    return this.#text
      .slice(before.end, after.start)
      .replace(/\/\/.*|\/\*[^]*?\*\/|[|,;]/g, (each) => (each.length > 1 ? each : ""));
  }

  gap(before: Item, after: Item, usual: Doc): Doc {
    return printGap(this.between(before, after), usual);
  }

  /** Each item after the one before it, with `separator` in between unless a comment is there. */
  join(items: readonly Item[], separator: (before: Item, after: Item) => Doc): Doc[] {
    return items.flatMap((item, index) => {
      const before = items[index - 1];
      return before ? [this.gap(before, item, separator(before, item)), this.print(item)] : [this.print(item)];
    });
  }

  print(item: Item): Doc {
    if (item.kind !== "rule") return this.#code.get(item.start) ?? this.#token(item);
    const parts = partsOf(item);
    if (item.rule === "choice") return group(this.choice(item), { shouldBreak: this.isInColumn(item) });
    if (item.rule === "alternative") return this.sequence(parts, "", group);
    if (item.rule === "arguments" || item.tag === "Parentheses") return this.#bracketed(parts);
    if (item.tag === "Infix") return this.#infix(parts);
    if (item.tag === "Condition") return this.#condition(parts);
    if (item.tag === "Call" && parts.length > 1)
      return [this.join(parts.slice(0, 1), () => ""), this.#bracketed(parts.slice(1), parts[0])];
    const isSpaced = (before: Item): boolean =>
      this.textOf(before) === "=>" || (this.textOf(before) === "," && item.tag !== "Bounds");
    return this.join(parts, (before) => (isSpaced(before) ? " " : ""));
  }

  /** Types and JSON are read up to the mark after them, so their blanks and comments are in the token. */
  #token(token: Item): Doc {
    const text = this.textOf(token);
    const endsInComment = token.rule === "typeText" && /\/\/.*\n\s*$/.test(text);
    return [verbatim(text.trim()), endsInComment ? hardline : ""];
  }

  #condition([operator, code]: readonly Item[]): Doc {
    if (!operator || !code) return "";
    const inside = this.textOf(code).slice(1, -1);
    const braces = inside.includes("\n") ? `{${inside}}` : `{ ${inside.trim()} }`;
    return [this.textOf(operator), this.gap(operator, code, ""), verbatim(braces)];
  }

  alternativesOf(choice: Item): Item[] {
    return partsOf(choice).filter(({ kind }) => kind === "rule");
  }

  /** Whether the author has put each alternative on a line of its own. */
  isInColumn(choice: Item): boolean {
    const [first, ...rest] = this.alternativesOf(choice);
    return (
      rest.length > 0 &&
      rest.every((each, index) => this.between(rest[index - 1] ?? first ?? each, each).includes("\n"))
    );
  }

  /** For a group that breaks: each alternative then has a line, and all but the first have a bar before them. */
  choice(choice: Item): Doc {
    const parts = partsOf(choice);
    const alternatives = this.alternativesOf(choice);
    const docs = alternatives.flatMap((alternative, index): Doc[] => {
      const [before, bar] = [alternatives[index - 1], parts[parts.indexOf(alternative) - 1]];
      const own = alternatives.length > 1 ? align(2, this.print(alternative)) : this.print(alternative);
      return before && bar
        ? [this.gap(before, bar, line), ["|", align(2, this.gap(bar, alternative, " ")), own]]
        : [own];
    });
    const isWord = (each: Item): boolean =>
      tokensIn(each).every(({ rule }, index) => rule === "literal" && index === 0);
    const fills =
      alternatives.length > MOST_WORDS_IN_A_COLUMN && alternatives.every(isWord) && !this.isInColumn(choice);
    return fills ? fill(docs) : docs;
  }

  /** The same with a bar before the first alternative too, and with what stands between it and `before`. */
  choiceAfter(before: Item, choice: Item, separator: Doc): Doc {
    const alternatives = this.alternativesOf(choice);
    const gap = this.gap(before, alternatives[0] ?? choice, separator);
    return [gap, alternatives.length > 1 ? ifBreak("| ") : "", this.choice(choice)];
  }

  /**
   * The parts of an alternative, then `suffix`. If the group that `wrap` makes breaks, or else the one around it, the
   * lines end where the author's did, and wherever else they have to.
   */
  sequence(parts: readonly Item[], suffix: Doc, wrap = (doc: Doc): Doc => doc): Doc {
    const docs: Doc[] = [];
    let run: Doc[] = [];
    const extend = (doc: Doc): void => void run.push([run.pop() ?? "", doc]);
    let followsLong = false;
    for (const [index, part] of parts.entries()) {
      const [before, doc] = [parts[index - 1], this.print(part)];
      const tag = part.kind === "rule" ? part.tag : undefined;
      // What needs several lines anyway begins and ends on those of its neighbours.
      const isLong = parts.length > 1 && flatWidth(doc) > this.#printWidth - 4;
      const isApart = !!before && /\n|\S/.test(this.between(before, part));
      if (!before) run.push(doc);
      else if (tag === "Statements") return [wrap([docs, fill(run)]), this.gap(before, part, " "), doc, suffix];
      else if (tag === "Tag") extend([this.gap(before, part, " "), doc]);
      else if (isApart || isLong || followsLong) {
        docs.push(fill(run), this.gap(before, part, isApart ? line : group(line)));
        run = [doc];
      } else run.push(line, doc);
      followsLong = isLong;
    }
    extend(suffix);
    return wrap([docs, fill(run)]);
  }

  /** Parentheses or angle brackets around choices that commas separate. A comma after the last is dropped. */
  #bracketed(parts: readonly Item[], name?: Item): Doc {
    const [open, close] = [parts[0], parts.at(-1)];
    if (!open || !close) return "";
    const choices = parts.filter(({ kind }) => kind === "rule");
    const inside = choices.map((choice, index): Doc => {
      const [before, mark] = [choices[index - 1], parts[parts.indexOf(choice) - 1] ?? open];
      if (choices.length === 1) return this.choiceAfter(open, choice, softline);
      const gap = this.gap(mark, this.alternativesOf(choice)[0] ?? choice, before ? line : softline);
      const own = group([this.alternativesOf(choice).length > 1 ? ifBreak("| ") : "", this.choice(choice)], {
        shouldBreak: this.isInColumn(choice),
      });
      return [before ? [this.gap(before, mark, ""), ","] : "", gap, own];
    });
    const shouldBreak = choices.length === 1 && choices.some((each) => this.isInColumn(each));
    const brackets = [this.textOf(open), indent(inside), this.closing(choices.at(-1) ?? open, close, softline)];
    return [name ? this.gap(name, open, "") : "", group(brackets, { shouldBreak })];
  }

  /** A closing mark. The comments before it are indented as what they follow is. */
  closing(last: Item, mark: Item, usual: Doc): Doc {
    const gap = this.between(last, mark);
    if (!hasComment(gap)) return [usual, this.textOf(mark)];
    const [comments, after = " "] = printGap(gap, usual) as Doc[];
    return [indent(comments ?? ""), /\n\s*$/.test(gap) ? hardline : after, this.textOf(mark)];
  }

  /** A table: a level a line, with the operators in one column. */
  #infix(parts: readonly Item[]): Doc {
    const [name, open, operand] = parts;
    const close = parts.at(-1);
    if (!name || !open || !operand || !close) return "";
    const levels = parts.filter((each): each is RuleNode => each.rule === "level" && each.kind === "rule");
    const width = Math.max(0, ...levels.map((each) => this.textOf(partsOf(each)[0] ?? each).length));
    const id = Symbol("infix");
    const rows = levels.map((level, index): Doc => {
      const comma = parts[parts.indexOf(level) - 1] ?? open;
      return [
        this.gap(levels[index - 1] ?? operand, comma, ""),
        ",",
        this.gap(comma, level, line),
        this.#level(level, width, id),
      ];
    });
    const last = levels.at(-1);
    const first = [this.gap(open, this.alternativesOf(operand)[0] ?? operand, ""), this.print(operand)];
    const shouldBreak =
      levels.length > 0 &&
      levels.every((each, index) => this.between(levels[index - 1] ?? operand, each).includes("\n"));
    const table = [
      "(",
      indent([indent(first), rows, last ? ifBreak(",") : ""]),
      this.closing(last ?? operand, close, softline),
    ];
    return [this.textOf(name), this.gap(name, open, ""), group(table, { id, shouldBreak })];
  }

  #level(level: RuleNode, width: number, groupId: symbol): Doc {
    const [fixity, operators, ...action] = partsOf(level);
    if (!fixity || !operators) return "";
    const word = this.textOf(fixity);
    const padding = ifBreak(" ".repeat(width - word.length + 1), " ", { groupId });
    const gap = this.gap(fixity, this.alternativesOf(operators)[0] ?? operators, padding);
    const isChoice = this.alternativesOf(operators).length > 1;
    const rest = action.map((each, index) => [
      this.gap(action[index - 1] ?? operators, each, index > 0 ? " " : ""),
      this.print(each),
    ]);
    return [word, align(isChoice ? width - 1 : width + 1, [gap, this.print(operators), rest])];
  }
}
