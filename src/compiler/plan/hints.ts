import type { PlannedFacts } from "../analysis/facts.js";
import { calleesOf } from "../analysis/calls.js";
import { ASCII, bitsOfSet, LINE_BREAKS, NO_CHARS } from "../model/char-bits.js";
import { charClass } from "../model/char-class.js";
import type { PlannedExpression, PlannedNode } from "../model/expression.js";
import { reachable } from "../model/graph.js";
import { children, descendants, findAll } from "../model/walk.js";
import { textOfToken } from "./brackets.js";
import { isLexical } from "./lexical.js";

/** What only the messages of some grammars need. */
export interface Hints {
  /** What to keep when a list is cut. Undefined if none is likely to be. */
  readonly closers: readonly string[] | undefined;
  /** The quotes of strings that may span lines. */
  readonly quotes: readonly string[];
  /** Whether a `@skipTo` follows a literal. */
  readonly skipsAfterMark: boolean;
  /** Whether a keyword may end where an error's idea of a word does not. */
  readonly hasOwnWords: boolean;
}

/** The longest list that an error shows in full. */
const LONGEST_LIST = 10;

/** `written` has the rules before their failures were planned, and `recording` after. */
export function hintsFor(written: PlannedFacts, recording: PlannedFacts): Hints {
  const nodes = [...recording.grammar.rules.values()].flatMap(({ body }) => descendants(body));
  return {
    closers: mayListMany(recording) ? closersIn(written) : undefined,
    quotes: multiLineQuotes(recording),
    skipsAfterMark: nodes.some((node) => node.kind === "bracket" && node.close === ""),
    hasOwnWords: nodes.some(isUnusualKeyword),
  };
}

function isUnusualKeyword(node: PlannedExpression): boolean {
  if (node.kind !== "literal" || !node.wordChars) return false;
  return (
    /^\W$/.test(node.text) || (bitsOfSet(node.wordChars.set) & ASCII & ~bitsOfSet(charClass("[\\w]").set)) !== NO_CHARS
  );
}

/** At one position, many things that may come add up, and the one or two that must. */
function mayListMany({ grammar }: PlannedFacts): boolean {
  const textsOf = ({ expected }: PlannedNode<"expect">): string[] =>
    expected.flatMap(({ items }) => items.map(({ text }) => text));
  const betweenTokens = (node: PlannedExpression): PlannedNode<"expect">[] =>
    node.kind === "lexeme" ? [] : [...(node.kind === "expect" ? [node] : []), ...children(node).flatMap(betweenTokens)];
  const rules = [...grammar.rules.values()];
  const records = rules.filter((rule) => !isLexical(rule)).flatMap(({ body }) => betweenTokens(body));
  const optional = records.filter(({ advanced }) => !advanced).flatMap(textsOf);
  return (
    rules.some(({ body }) => findAll(body, "expect").some((each) => textsOf(each).length > LONGEST_LIST)) ||
    records.some((each) => new Set([...optional, ...textsOf(each)]).size > LONGEST_LIST)
  );
}

/** The literals that end a construct, and then the words that must follow one of its parts, as `then` does. */
function closersIn({ grammar }: PlannedFacts): string[] {
  const [last, inner]: [string[], string[]] = [[], []];
  const sequences = [...grammar.rules.values()]
    .filter((rule) => !isLexical(rule))
    .flatMap(({ body }) => findAll(body, "sequence"));
  for (const { elements } of sequences) {
    const texts = elements.map(textOfToken);
    for (const [index, text] of texts.entries()) {
      if (!text || index === 0 || texts[index - 1] !== undefined) continue;
      if (index === texts.length - 1) last.push(text);
      else if (!/^[([{]$/.test(text)) inner.push(text);
    }
  }
  return [...new Set([...last, ...inner])].map((text) => JSON.stringify(text));
}

function multiLineQuotes(facts: PlannedFacts): string[] {
  const takesLineBreak = (node: PlannedExpression): boolean =>
    descendants(node).some((each) => each.kind === "chars" && (facts.first(each).chars & LINE_BREAKS) !== NO_CHARS);
  const withCallees = (node: PlannedExpression): PlannedExpression[] => [
    node,
    ...[...reachable(calleesOf(node), facts.calls.callees)].map((id) => facts.rule(id).body),
  ];
  const strings = [...facts.grammar.rules.values()]
    .flatMap(({ body }) => findAll(body, "bracket"))
    .filter(({ open, close }) => open === close && open.length === 1);
  return [...new Set(strings.filter(({ body }) => withCallees(body).some(takesLineBreak)).map(({ open }) => open))];
}
