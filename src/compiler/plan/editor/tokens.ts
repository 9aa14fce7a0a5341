import { alphabetOf } from "../../analysis/alphabet.js";
import type { PlannedFacts } from "../../analysis/facts.js";
import type { Fact } from "../../analysis/fixed-point.js";
import { ANYTHING, classOfBits, END_OF_INPUT, hasAllNonAscii, NO_CHARS } from "../../model/char-bits.js";
import type { Expected, PlannedExpression, PlannedNode, RuleId, Skip } from "../../model/expression.js";
import { nameInTree } from "../../model/grammar.js";
import type { EditorToken } from "../../../../runtime/editor/probe.js";
import { hasAlternatives, hasElements, isLeaf, isTransparent } from "../../model/kinds.js";
import { sampleOfRegex, sampleOfSet } from "../../model/samples.js";
import { children, descendants } from "../../model/walk.js";
import { spellingOf } from "../../syntax/spelling.js";
import { abridge } from "../../text/source.js";
import { expectationsIn } from "../expectations.js";

/** A token with more literals than this is offered as a rule. */
const MOST_LITERALS = 200;

const QUOTES = [..."\"'`"].reduce((bits, quote) => bits | (1n << BigInt(quote.charCodeAt(0))), 0n);
const BLANKS = (1n << 10n) | (1n << 32n);

/** The grammar's distinct tokens, as an editor offers them. */
export class TokenTable {
  readonly #tokens: EditorToken[] = [];
  /** Those that can be recognised wherever they stand, without taking the text around them. */
  readonly patterns = new Map<number, PlannedExpression>();
  readonly #facts: PlannedFacts;
  readonly #expectedOf: Fact<readonly Expected[], PlannedExpression>;
  readonly #indexes = new Map<string, number>();
  /** What lookaheads outside tokens can see: literals in lower case, and the first characters of the rest. */
  readonly #tested = { texts: new Set<string>(), chars: NO_CHARS, rules: new Set<RuleId>() };

  constructor(facts: PlannedFacts) {
    this.#facts = facts;
    this.#expectedOf = expectationsIn(facts);
  }

  /** The rule with `@token` or `@combine` that `body` is a call of. */
  ruleOf(body: PlannedExpression): string | undefined {
    const rule = body.kind === "call" ? this.#facts.rule(body.rule) : undefined;
    return rule?.isToken ? nameInTree(rule) : undefined;
  }

  /** The literals that are all that `node` can match, if it is no more than a choice of some. */
  literalsOf(node: PlannedExpression, seen: readonly RuleId[] = []): PlannedNode<"literal">[] | undefined {
    if (node.kind === "literal") return [node];
    if (node.kind === "call")
      return seen.includes(node.rule)
        ? undefined
        : this.literalsOf(this.#facts.rule(node.rule).body, [...seen, node.rule]);
    if (!isTransparent(node) && !hasAlternatives(node)) return undefined;
    const all = children(node).map((child) => this.literalsOf(child, seen));
    return all.every((each) => each !== undefined) && all.flat().length <= MOST_LITERALS ? all.flat() : undefined;
  }

  /** The numbers of the tokens that `body`, the inside of a lexeme, stands for. */
  indexesOf(body: PlannedExpression, skip: Skip, rule = this.ruleOf(body)): number[] {
    const facts = this.#facts;
    const spaced =
      skip !== undefined && facts.first(facts.rule(skip).body).chars & (1n << 32n) ? ({ spaced: true } as const) : {};
    if (body.kind === "anchor")
      return body.at === "lineEnd" ? [this.#add({ kind: "literal", text: "\n", label: "end of line" })] : [];
    if (body.kind === "sequence" && body.elements.length === 0) return [];
    const literals = this.literalsOf(body)?.filter(({ text }) => text !== "");
    if (literals) {
      return literals.map(({ text, wordChars, caseless }) =>
        this.#add({
          kind: wordChars ? "keyword" : "literal",
          text,
          label: JSON.stringify(text),
          ...(caseless && { caseless }),
          ...spaced,
        }),
      );
    }
    const { chars } = facts.first(body);
    const labels = this.#expectedOf(body).flatMap(({ items }) =>
      items.filter(({ weak }) => !weak).map(({ text }) => text),
    );
    const label = labels.length === 1 ? labels.join() : (rule ?? abridge(spellingOf(body.span)));
    const first = classOfBits(chars & ~END_OF_INPUT);
    const index = this.#add({
      kind: "rule",
      text: this.#exampleOf(body, []) ?? "",
      label,
      ...(rule !== undefined && { rule }),
      first,
      ...spaced,
    });
    const standsAlone =
      body.kind === "call" ||
      !descendants(body).some(
        (each) => ["same", "condition", "skipTo"].includes(each.kind) || (each.kind === "repeat" && each.count),
      );
    const isDelimited = (chars & QUOTES) !== NO_CHARS && (chars & BLANKS) === NO_CHARS && !hasAllNonAscii(chars);
    if (standsAlone && (isDelimited || ((alphabetOf(body, facts) ?? ANYTHING) & BLANKS) === NO_CHARS))
      this.patterns.set(index, body);
    return [index];
  }

  /** Notes the body of a lookahead. */
  noteTested(node: PlannedExpression): void {
    const tested = this.#tested;
    const literals = this.literalsOf(node);
    if (literals) for (const { text } of literals) tested.texts.add(text.toLowerCase());
    else if (node.kind === "call" && !this.#facts.rule(node.rule).isToken) {
      if (tested.rules.has(node.rule)) return;
      tested.rules.add(node.rule);
      this.noteTested(this.#facts.rule(node.rule).body);
    } else if (isLeaf(node)) tested.chars |= this.#facts.first(node).chars & ~END_OF_INPUT;
    else for (const child of children(node)) this.noteTested(child);
  }

  finish(): EditorToken[] {
    const { texts, chars } = this.#tested;
    const first = new RegExp(`^${classOfBits(chars)}`, "u");
    const isTested = (text: string): boolean =>
      (chars !== NO_CHARS && first.test(text)) ||
      [...texts].some((each) => each !== "" && text.toLowerCase().startsWith(each));
    return this.#tokens.map((token) => (isTested(token.text) ? { ...token, tested: true } : token));
  }

  #add(token: EditorToken): number {
    const key = JSON.stringify(token);
    const index = this.#indexes.get(key) ?? this.#tokens.push(token) - 1;
    this.#indexes.set(key, index);
    return index;
  }

  /** A short text that `node` is likely to match. The parser has the last word on it. */
  #exampleOf(node: PlannedExpression, seen: readonly RuleId[]): string | undefined {
    const of = (child: PlannedExpression): string | undefined => this.#exampleOf(child, seen);
    if (node.kind === "literal") return node.text;
    if (node.kind === "chars") return sampleOfSet(node.class.set).repeat(Math.min(node.min, 100));
    if (node.kind === "regex") return sampleOfRegex(node);
    if (node.kind === "error") return undefined;
    if (node.kind === "call")
      return seen.includes(node.rule) || seen.length > 12
        ? undefined
        : this.#exampleOf(this.#facts.rule(node.rule).body, [...seen, node.rule]);
    if (node.kind === "optional" || node.kind === "lookahead" || node.kind === "skipTo" || isLeaf(node)) return "";
    if (node.kind === "repeat") return node.min === 0 ? "" : of(node.body)?.repeat(Math.min(node.min, 100));
    const all = children(node).map(of);
    if (hasElements(node)) return all.includes(undefined) ? undefined : all.join("");
    return hasAlternatives(node)
      ? all.filter((each) => each !== undefined).sort((a, b) => a.length - b.length)[0]
      : all[0];
  }
}
