import type { SourceFacts } from "../../compiler/analysis/facts.js";
import { ANY_CHARACTER, charClass, type CharClass } from "../../compiler/model/char-class.js";
import type { SourceExpression, SourceNode, RuleId, Skip } from "../../compiler/model/expression.js";
import { reachable } from "../../compiler/model/graph.js";
import { regexOfLiteral } from "../../compiler/model/regex.js";
import { isTransparent } from "../../compiler/model/kinds.js";
import { children } from "../../compiler/model/walk.js";
import { excerpt, lineAndColumn } from "../../compiler/text/source.js";
import { all, any, EMPTY, END, partsOf, NoRegex, not, oneOf, type Pattern } from "./pattern.js";
import { readRegex } from "./read.js";

const MOST_EXPRESSIONS = 20_000;
const LINE_END = any(readRegex({ source: "\\r\\n|[\\r\\n]", flags: "" }), END);
const LINE_START = any(not(oneOf(charClass("[^\\n]").set), true), readRegex({ source: "(?<=\\r)(?!\\n)", flags: "" }));

/**
 * Where the skip goes. The parser skips `before` each token. Skipping `after` each is the same if all tokens skip
 * alike, and needs far fewer atomic groups, as alternatives then differ in their first character.
 */
export type Skipping = "none" | "before" | "after";

/** Turns expressions into patterns, inlining the rules that they call. Throws NoRegex. */
export class Translator {
  readonly #facts: SourceFacts;
  readonly #skips = new Map<RuleId, Pattern>();
  readonly #open = new Set<RuleId>();
  #size = 0;

  constructor(facts: SourceFacts) {
    this.#facts = facts;
  }

  /** The whole of a text that `id` accepts. */
  whole(id: RuleId): Pattern {
    const { skip, nameSpan: span } = this.#facts.rule(id);
    const call: SourceExpression = { kind: "call", span, rule: id };
    const isUniform = this.#outsideTokens(call).every((node) =>
      node.kind === "lexeme" ? node.skip === skip : !["anchor", "skipTo"].includes(node.kind),
    );
    const patterns = isUniform
      ? [this.#skip(skip), this.of(call, "after")]
      : [this.of(call, "before"), this.#skip(skip)];
    return all({ kind: "edge", source: "^" }, ...patterns, END);
  }

  of(node: SourceExpression, skipping: Skipping): Pattern {
    if (++this.#size > MOST_EXPRESSIONS) throw new NoRegex("it would be too long");
    const of = (child: SourceExpression): Pattern => this.of(child, skipping);
    if (node.kind === "scope" && node.result.kind === "code" && node.result.code.mentions.has("$fail")) {
      throw noRegexFor(node.result.code);
    }
    if (isTransparent(node)) return of(node.body);
    switch (node.kind) {
      case "literal": {
        const text = readRegex(regexOfLiteral(node));
        const word = node.wordChars && ofClass(node.wordChars);
        return word ? all(not(word, true), text, not(word)) : text;
      }
      case "chars":
        return loop(ofClass(node.class), node.min, node.max);
      case "regex":
        return { kind: "regex", body: readRegex(node) };
      case "anchor":
        return { lineStart: LINE_START, lineEnd: LINE_END, end: END }[node.at];
      case "error":
        return any();
      case "lexeme": {
        const token = this.of(node.body, "none");
        if (skipping === "none") return token;
        return skipping === "before" ? all(this.#skip(node.skip), token) : all(token, this.#skip(node.skip));
      }
      case "call":
        return this.#call(node.rule, skipping);
      case "sequence":
        return all(...node.elements.map(of));
      case "choice":
        return this.#choice(node.alternatives.map(of));
      case "optional":
        return loop(this.#round(node.body, skipping), 0, 1);
      case "repeat":
        if (node.count !== undefined) throw noRegexFor(node);
        return loop(this.#round(node.body, skipping), node.min, node.max);
      case "list": {
        const more: SourceExpression = { kind: "sequence", span: node.span, elements: [node.separator, node.body] };
        const last = node.trailing ? loop(this.#round(node.separator, skipping), 0, 1) : EMPTY;
        return all(of(node.body), loop(this.#round(more, skipping), 0, Infinity), last);
      }
      case "lookahead": {
        const body = of(node.body);
        return { kind: "look", negative: node.negative, body: this.#splitSkip(body)[0] };
      }
      case "skipTo":
        return this.#skipTo(node, skipping);
      case "recover":
        return of(node.body);
      case "same":
      case "condition":
      case "longest":
      case "anyOrder":
      case "aligned":
      case "indented":
      case "infix":
      case "commit":
      case "invalid":
        throw noRegexFor(node);
    }
  }

  #call(id: RuleId, skipping: Skipping): Pattern {
    if (this.#open.has(id)) throw new NoRegex(`\`${id}\` is recursive`);
    this.#open.add(id);
    const pattern = this.of(this.#facts.rule(id).body, skipping);
    this.#open.delete(id);
    return pattern;
  }

  #skip(skip: Skip): Pattern {
    if (skip === undefined) return EMPTY;
    const pattern = this.#skips.get(skip) ?? new Translator(this.#facts).of(this.#facts.rule(skip).body, "none");
    this.#skips.set(skip, pattern);
    return pattern;
  }

  /** `pattern` without the skip that it ends in, and that skip. */
  #splitSkip(pattern: Pattern): [Pattern, Pattern | undefined] {
    const parts = partsOf(pattern);
    const skip = [...this.#skips.values()].find((each) => each === parts.at(-1));
    return skip ? [all(...parts.slice(0, -1)), skip] : [pattern, undefined];
  }

  #choice(alternatives: readonly Pattern[]): Pattern {
    const split = alternatives.map((each) => this.#splitSkip(each));
    const shared = split[0]?.[1];
    if (!shared || split.some(([, skip]) => skip !== shared)) return any(...alternatives);
    return all(any(...split.map(([rest]) => rest)), shared);
  }

  /** The parser discards a round that only skipped, but to a regex that round has made progress. */
  #round(body: SourceExpression, skipping: Skipping): Pattern {
    const { nullable } = this.#facts;
    const skipsToNothing = (node: SourceExpression): boolean =>
      node.kind === "lexeme" && node.skip !== undefined && node.body.kind !== "anchor" && nullable(node);
    if (skipping === "before" && nullable(body) && this.#outsideTokens(body).some(skipsToNothing)) {
      throw new NoRegex(`${describe(body)} may match nothing but skipped text`);
    }
    return this.of(body, skipping);
  }

  #skipTo(node: SourceNode<"skipTo">, skipping: Skipping): Pattern {
    const { target, over } = node;
    const skips = skipping === "none" ? [] : this.#facts.leadingSkips(target);
    if (over && this.#facts.nullable(over)) throw noRegexFor(node);
    const skip = this.#skip(skips.length === 1 ? skips[0] : undefined);
    const steps = over ? [this.of(over, skipping)] : [];
    const stop = this.of(target, skipping);
    const step = any(...steps, all(not(stop), ofClass(ANY_CHARACTER)));
    return all(loop(all(skip, step), 0, Infinity), skip, { kind: "look", negative: false, body: stop });
  }

  #outsideTokens(root: SourceExpression): SourceExpression[] {
    const inside = (node: SourceExpression): readonly SourceExpression[] =>
      node.kind === "call" ? [this.#facts.rule(node.rule).body] : node.kind === "lexeme" ? [] : children(node);
    return [...reachable([root], inside)];
  }
}

function ofClass({ set, source }: CharClass): Pattern {
  return oneOf(set, source);
}

function loop(body: Pattern, min: number, max: number): Pattern {
  return min === 1 && max === 1 ? body : { kind: "loop", body, min, max };
}

function describe({ span }: Pick<SourceExpression, "span">): string {
  return `\`${excerpt(span)}\` (${span.file.path}:${lineAndColumn(span.file, span.start).line})`;
}

function noRegexFor(node: Pick<SourceExpression, "span">): NoRegex {
  return new NoRegex(`${describe(node)} has no counterpart in a regex`);
}
