import type { AST } from "@eslint-community/regexpp";
import type { SourceFacts } from "../../analysis/facts.js";
import { setsOfLiteral } from "../../analysis/known-prefix.js";
import { outcomeOnKnownPrefix, type Outcome } from "../../analysis/match-on-known-prefix.js";
import {
  ANYTHING,
  bitsOfSet,
  END_OF_INPUT,
  LINE_BREAKS,
  NO_CHARS,
  setOfCode,
  type CharBits,
} from "../../model/char-bits.js";
import type { RuleId, SourceExpression, SourceNode } from "../../model/expression.js";
import { hasAlternatives, isWrapper } from "../../model/kinds.js";
import { partialRegex } from "../../model/partial-regex.js";
import { regexAsExpression } from "../../model/regex-expression.js";
import { visitRegExpAST } from "../../model/regex-libraries.cjs";
import { patternOf, setOfElement } from "../../model/regex.js";
import { children } from "../../model/walk.js";

// What the parser may make of one token that the printer has written.

/** `partly`: the match may end before or after the written token does. */
export type Confusion = "never" | "wholly" | "partly";

function coreOf(token: SourceExpression): SourceExpression {
  return isWrapper(token) ? coreOf(token.body) : token;
}

export function literalOf(token: SourceExpression): SourceNode<"literal"> | undefined {
  const core = coreOf(token);
  return core.kind === "literal" ? core : undefined;
}

/** What `reader` does at a text that begins with `literal`, and with a space after it if it `isSpaced`. */
export function outcomeAt(
  reader: SourceExpression,
  literal: SourceNode<"literal">,
  isSpaced: boolean,
  facts: SourceFacts,
): Outcome {
  const sets = [...setsOfLiteral(literal), ...(isSpaced ? [setOfCode(32)] : [])];
  const outcome = outcomeOnKnownPrefix(reader, { sets, wordChars: literal.wordChars }, facts);
  const regex = coreOf(reader);
  if (outcome !== "unknown" || regex.kind !== "regex" || literal.caseless || literal.text.length > 16) return outcome;
  const { source, flags } = partialRegex(regex);
  return new RegExp(source, `${flags}uy`).test(literal.text + (isSpaced ? " " : "")) ? outcome : "fails";
}

/** Whether the token `reader` can match where `written` stands. Unless that `isTight`, white space can follow it. */
export function confusion(
  reader: SourceExpression,
  written: SourceExpression,
  isTight: boolean,
  facts: SourceFacts,
): Confusion {
  if (reader === written) return "wholly";
  if ((facts.first(reader).chars & facts.first(written).chars & ~END_OF_INPUT) === NO_CHARS) return "never";
  if (coreOf(reader).kind === "anchor" && coreOf(written).kind === "anchor") return "wholly";
  const [wanted, given] = [literalOf(reader), literalOf(written)];
  if (given) {
    const outcome = outcomeAt(reader, given, !isTight, facts);
    if (outcome === "fails") return "never";
    const length = [...given.text].length;
    if (wanted && [...wanted.text].length === length) return "wholly";
    // A keyword does not match the start of a longer word.
    const next = wanted?.wordChars && given.text.codePointAt(wanted.text.length);
    if (next && wanted.wordChars.set.has(next)) return "never";
    return outcome !== "unknown" && outcome.exact && outcome.end === length ? "wholly" : "partly";
  }
  if (!wanted) return "partly";
  if (!isTight && outcomeAt(written, wanted, false, facts) === "fails") return "never";
  return wanted.wordChars && !isTight ? "wholly" : "partly";
}

/** The characters that may change the match of `node` if they come directly after it. */
export function continuingChars(node: SourceExpression, facts: SourceFacts, calls: readonly RuleId[] = []): CharBits {
  const of = (each: SourceExpression): CharBits => continuingChars(each, facts, calls);
  const ofOptional = (each: SourceExpression): CharBits => facts.first(each).chars | of(each);
  const union = (all: readonly CharBits[]): CharBits => all.reduce((a, b) => a | b, NO_CHARS);
  if (isWrapper(node)) return of(node.body);
  if (hasAlternatives(node)) return union(node.alternatives.map(facts.nullable(node) ? ofOptional : of));
  switch (node.kind) {
    case "literal":
      return node.wordChars ? bitsOfSet(node.wordChars.set) : NO_CHARS;
    case "chars":
      return node.min === node.max ? NO_CHARS : bitsOfSet(node.class.set);
    case "regex": {
      const plain = regexAsExpression(node);
      if (plain) return of(plain);
      // A string or a bracket ends with its closing mark.
      const pattern = patternOf(node);
      if (pattern.alternatives.every(({ elements }) => /^\\?["'`)\]}>/]$/.test(elements.at(-1)?.raw ?? "")))
        return NO_CHARS;
      let chars = NO_CHARS;
      const add = (element: AST.Element): void => {
        const set = setOfElement(element, node.flags);
        if (set) chars |= bitsOfSet(set);
      };
      visitRegExpAST(pattern, {
        onAlternativeEnter: ({ elements }) => elements.forEach(add),
        onQuantifierEnter: ({ element }) => add(element),
      });
      return chars;
    }
    case "sequence": {
      const last = node.elements.findLastIndex((each) => !facts.nullable(each));
      return union(
        node.elements.map((each, index) => (index < last ? NO_CHARS : index === last ? of(each) : ofOptional(each))),
      );
    }
    case "call":
      return calls.includes(node.rule)
        ? NO_CHARS
        : continuingChars(facts.rule(node.rule).body, facts, [...calls, node.rule]);
    case "lookahead":
      return node.negative ? facts.first(node.body).chars : ANYTHING;
    case "anchor":
      return node.at === "lineEnd" ? NO_CHARS : node.at === "end" ? ANYTHING : LINE_BREAKS;
    case "condition":
    case "error":
    case "same":
      return NO_CHARS;
    case "list":
      return of(node.body) | ofOptional(node.separator);
    case "optional":
    case "repeat":
    case "anyOrder":
      return union(children(node).map(ofOptional));
    case "invalid":
    case "aligned":
    case "indented":
    case "skipTo":
    case "infix":
    case "recover":
      return ANYTHING;
  }
}
