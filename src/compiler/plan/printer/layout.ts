import type { PrintMark } from "../../../../runtime/print/forms.js";
import type { TokenSpacing } from "../../../../runtime/writer/buffer.js";
import type { SourceFacts } from "../../analysis/facts.js";
import type { Fact } from "../../analysis/fixed-point.js";
import type { GapHint, RuleId, SourceExpression, SourceNode } from "../../model/expression.js";
import { hasAlternatives, isTerminal, isTransparent, isWrapper } from "../../model/kinds.js";
import { bindsNames, children, descendants, findAll } from "../../model/walk.js";

export type Spacing = Pick<TokenSpacing, "glue" | "bracket">;

const MARKS_OF_HINTS: Record<GapHint, PrintMark> = {
  glue: "noSpace",
  space: "space",
  softLine: "soft",
  newLine: "line",
};

const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
  ["<", ">"],
  ["</", ">"],
]);

const GLUE = new Map<string, Spacing["glue"]>([
  ...[",", ";", ":"].map((text) => [text, "left"] as const),
  ...[".", "::", "/", "..", "?."].map((text) => [text, "both"] as const),
  ...["@", "#", "$", "!", "\\"].map((text) => [text, "right"] as const),
]);

/** The items of a sequence, with those after `@commit` among them. */
export function flatElements(node: SourceExpression): SourceExpression[] {
  if (node.kind === "commit") return flatElements(node.body);
  if (node.kind !== "sequence") return [node];
  return node.elements.flatMap((element) => (element.kind === "commit" ? flatElements(element) : [element]));
}

/** `node` without what only names it, drops it or skips before it. */
function core(node: SourceExpression): SourceExpression {
  return node.kind === "drop" || node.kind === "bind" || node.kind === "lexeme" ? core(node.body) : node;
}

function literalOf(node: SourceExpression | undefined): SourceNode<"literal"> | undefined {
  const inner = node && core(node);
  return inner?.kind === "literal" ? inner : undefined;
}

/** `node` and the expressions in it that begin, or end, where it does. */
function edgeOf(node: SourceExpression, end: 0 | -1): SourceExpression[] {
  const inner = node.kind === "sequence" ? node.elements.at(end) : isWrapper(node) ? node.body : undefined;
  return inner ? [node, ...edgeOf(inner, end)] : [node];
}

/** Whether `node` begins with `@prefer`. */
export function isPreferred(node: SourceExpression): boolean {
  return edgeOf(node, 0).some(({ hints }) => hints?.isPreferred);
}

/** Whether a hint says what stands before or after `node`. */
function hasGapHint(node: SourceExpression): boolean {
  return edgeOf(node, 0).some(({ hints }) => hints?.before) || edgeOf(node, -1).some(({ hints }) => hints?.after);
}

/** Guesses from the grammar's punctuation how its texts are usually laid out. */
export class LayoutGuide {
  readonly #facts: SourceFacts;
  readonly #shortest: Fact<number, SourceExpression>;
  readonly #spacing = new Map<SourceExpression, Spacing>();
  /** Loops that fill a pair of braces or a whole text. */
  readonly #bodies = new Set<SourceExpression>();

  readonly #lineEnders = new Set<SourceExpression>();

  constructor(facts: SourceFacts, shortest: Fact<number, SourceExpression>) {
    this.#facts = facts;
    this.#shortest = shortest;
    for (const { body } of facts.grammar.rules.values()) {
      for (const node of descendants(body)) {
        if (node.kind === "sequence") this.#space(flatElements(node));
        if (node.kind === "list") this.#space([node.body, node.separator, node.body]);
      }
      // Operators stand between spaces, whatever their signs. Brackets in a postfix one touch their operand.
      for (const node of descendants(body)) {
        for (const operator of node.kind === "infix" ? node.operators : []) {
          for (const literal of flatElements(operator.body).flatMap((element) => literalOf(element) ?? [])) {
            const isSpaced = ![".", "?.", "::", ","].includes(literal.text) && !this.#spacing.get(literal)?.bracket;
            if (isSpaced) this.#spacing.set(literal, {});
            else if (literal.text.endsWith(".")) this.#spacing.set(literal, { glue: "both" });
          }
        }
      }
    }
    const [start = ""] = facts.grammar.entries;
    if (!facts.calls.recursive.has(start)) this.#noteBody(facts.rule(start).body, 1);
  }

  spacingOf(literal: SourceNode<"literal">): Spacing {
    return this.#spacing.get(literal) ?? (literal.text === "," || literal.text === ";" ? { glue: "left" } : {});
  }

  /** `lines`: each round gets a line. `hinted`: the grammar says what stands between the rounds. */
  layoutOfLoop(loop: SourceNode<"repeat" | "list">): "lines" | "hinted" | undefined {
    return children(loop).some(hasGapHint) ? "hinted" : this.#holdsStatements(loop) ? "lines" : undefined;
  }

  /** The marks before and after `node`. A statement that braces hold without a loop ends its line. */
  marksAround(node: SourceExpression): { before: PrintMark[]; after: PrintMark[] } {
    const { before, after } = node.hints ?? {};
    const endsLine =
      this.#lineEnders.has(node) && !descendants(node).some(({ hints }) => hints?.before ?? hints?.after);
    return {
      before: before ? [MARKS_OF_HINTS[before]] : [],
      after: after ? [MARKS_OF_HINTS[after]] : endsLine ? ["line"] : [],
    };
  }

  /** The indexes of the alternatives, from the one to write if any will do. */
  shortestFirst(node: SourceNode<"choice" | "longest">): number[] {
    // A call costs a little only so that recursion ends. Among equals, the grammar's order is the better guide.
    const isRecursive = (each: SourceExpression): boolean =>
      findAll(each, "call").some(({ rule }) => this.#facts.calls.recursive.has(rule));
    const isExact = isRecursive(node);
    const lengths = node.alternatives.map((each) =>
      isPreferred(each) && !isRecursive(each)
        ? -1
        : isExact
          ? this.#shortest(each)
          : Math.floor(this.#shortest(each) * 2),
    );
    return [...lengths.keys()].sort((a, b) => (lengths[a] ?? 0) - (lengths[b] ?? 0) || a - b);
  }

  /** Whether an optional part that the value does not record is written all the same. */
  writesOptional({ body }: SourceNode<"optional">): boolean {
    const isEndless = findAll(body, "call").some(({ rule }) => this.#facts.calls.recursive.has(rule));
    return isPreferred(body) && !isEndless && !bindsNames(body) && this.#facts.shape(body) === "none";
  }

  #holdsStatements(loop: SourceNode<"repeat" | "list">): boolean {
    if (loop.kind === "list") return literalOf(loop.separator)?.text === ";";
    if (loop.max === 1) return false;
    const endings = this.#lastLiterals(loop.body, new Set());
    const areBlocks = endings.length > 0 && endings.every((text) => text === "}");
    return endings.includes(";") || areBlocks || (this.#bodies.has(loop) && !endings.includes(","));
  }

  /** The items of a sequence that begin a line if it is too long for one, as the clauses of a query do. */
  clausesOf(elements: readonly SourceExpression[]): SourceExpression[] {
    const optional = elements.filter((element) => {
      const inner = core(element);
      const isHinted = hasGapHint(element) || (inner.kind === "optional" && hasGapHint(inner.body));
      return (
        inner.kind === "optional" &&
        !isHinted &&
        this.#shortest(inner.body) >= 2 &&
        this.#beginsWithKeyword(inner.body, 3)
      );
    });
    if (optional.length < 2) return [];
    return elements.filter(
      (element, index) => index > 0 && (optional.includes(element) || (index === 1 && optional[0] === elements[0])),
    );
  }

  #beginsWithKeyword(node: SourceExpression, calls: number): boolean {
    if (node.kind === "literal") return node.wordChars !== undefined;
    if (node.kind === "call") return calls > 0 && this.#beginsWithKeyword(this.#facts.rule(node.rule).body, calls - 1);
    const [first] = node.kind === "choice" || node.kind === "optional" ? [] : children(node);
    return first !== undefined && this.#beginsWithKeyword(first, calls);
  }

  #space(elements: readonly SourceExpression[]): void {
    const open: { literal: SourceNode<"literal">; index: number }[] = [];
    for (const [index, element] of elements.entries()) {
      const literal = literalOf(element);
      if (!literal || this.#spacing.has(literal) || elements.length < 2) continue;
      const opener = open.at(-1);
      if (CLOSERS.has(literal.text)) open.push({ literal, index });
      else if (opener && CLOSERS.get(opener.literal.text) === literal.text) {
        open.pop();
        const isCall = literal.text === ")" || literal.text === ">";
        this.#spacing.set(opener.literal, { bracket: "open", ...(isCall && { glue: "call" }) });
        this.#spacing.set(literal, { bracket: "close", ...(literal.text !== "}" && { glue: "left" }) });
        for (const each of literal.text === "}" ? elements.slice(opener.index + 1, index) : []) {
          this.#noteBody(each, 1);
          this.#noteStatement(each);
        }
      } else if (GLUE.has(literal.text)) {
        const glue = GLUE.get(literal.text);
        // A sign between two rules that are operands of each other is an operator; a full stop at the end is no dot.
        const isOperator = literal.text === "/" && elements.some((each) => this.#isRecursiveCall(each));
        if (glue && !isOperator)
          this.#spacing.set(literal, {
            glue:
              literal.text === "." &&
              elements.filter(({ kind }) => kind !== "lookahead").length > 2 &&
              index === elements.length - 1
                ? "left"
                : glue,
          });
      }
    }
  }

  #isRecursiveCall(node: SourceExpression): boolean {
    const inner = core(node);
    return inner.kind === "call" && this.#facts.calls.recursive.has(inner.rule);
  }

  #noteBody(node: SourceExpression, calls: number): void {
    if (node.kind === "repeat") {
      if (!this.#isOneLexeme(node.body, 4)) this.#bodies.add(node);
    } else if (
      node.kind === "sequence" &&
      flatElements(node).some((element) => /^[([<]$/.test(literalOf(element)?.text ?? ""))
    ) {
      // What stands in other brackets than braces is a list rather than statements.
      return;
    } else if (node.kind === "call") {
      if (calls > 0 && !this.#facts.calls.recursive.has(node.rule))
        this.#noteBody(this.#facts.rule(node.rule).body, calls - 1);
    } else if (["sequence", "scope", "bind", "group", "dict", "commit", "optional"].includes(node.kind)) {
      for (const child of children(node)) this.#noteBody(child, calls);
    }
  }

  #noteStatement(node: SourceExpression): void {
    const inner = core(node);
    if (inner.kind === "anyOrder") inner.elements.forEach((element) => this.#noteStatement(element));
    else if (inner.kind === "optional") this.#noteStatement(inner.body);
    else if (inner.kind !== "repeat" && this.#lastLiterals(node, new Set()).includes(";")) this.#lineEnders.add(node);
  }

  #isOneLexeme(node: SourceExpression, calls: number): boolean {
    if (node.kind === "call") return calls > 0 && this.#isOneLexeme(this.#facts.rule(node.rule).body, calls - 1);
    if (node.kind === "choice") return node.alternatives.some((each) => this.#isOneLexeme(each, calls));
    return node.kind === "scope" || node.kind === "bind" ? this.#isOneLexeme(node.body, calls) : node.kind === "lexeme";
  }

  /** The literals that can end `node`, with "" for any other token. */
  #lastLiterals(node: SourceExpression, met: Set<RuleId>): string[] {
    const of = (child: SourceExpression): string[] => this.#lastLiterals(child, met);
    if (isTransparent(node) || hasAlternatives(node) || isTerminal(node)) return children(node).flatMap(of);
    switch (node.kind) {
      case "lexeme":
        return [node.body.kind === "literal" ? node.body.text : ""];
      case "call":
        return met.size === met.add(node.rule).size ? [] : of(this.#facts.rule(node.rule).body);
      case "sequence": {
        const last = node.elements.findLastIndex((element) => !this.#facts.nullable(element));
        return node.elements.slice(Math.max(last, 0)).flatMap(of);
      }
      case "lookahead":
      case "anchor":
      case "aligned":
      case "error":
      case "condition":
        return [];
      case "infix":
        return of(node.operand);
      case "list":
      case "recover":
        return of(node.body);
      case "commit":
      case "anyOrder":
      case "optional":
      case "repeat":
      case "indented":
      case "skipTo":
        return children(node).flatMap(of);
    }
  }
}
