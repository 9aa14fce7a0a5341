import type { AST } from "@eslint-community/regexpp";
import { patternOf, type RegexText } from "../model/regex.js";
import type { Check } from "./check.js";
import { allOfKind, quoteText } from "./expressions.js";
import {
  visitRegExpAST,
  JS,
  NFA,
  Words,
  getIntersectionWordSets,
  analyseBacktracking,
} from "../model/regex-libraries.cjs";

// These bound the time by size rather than by the clock, so that a grammar gets the same warnings everywhere.
const LONGEST_REGEX = 2_000;
const MOST_QUANTIFIERS = 40;
const DEEPEST_QUANTIFIER = 6;
const MOST_ALTERNATIVES = 20;
const MOST_STATES = 500;

interface ExponentialLoop {
  readonly loop: AST.Node;
  /** The loop matches a run of this in very many ways. */
  readonly text: string;
  readonly fix: string;
}

/**
 * Reports exponential time only, and only where something after the loop can fail: otherwise nothing backtracks into
 * it.
 */
export const reportSlowRegexes: Check = ({ grammar }, report) => {
  const verdicts = new Map<string, ExponentialLoop | undefined>();
  for (const { node } of allOfKind(grammar, "regex")) {
    const key = `${node.flags}/${node.source}`;
    if (!verdicts.has(key)) verdicts.set(key, exponentialLoopIn(node));
    const found = verdicts.get(key);
    if (!found) continue;
    const run = JSON.stringify(found.text);
    const message = `this regex can take exponential time, as ${quoteText(found.loop.raw)} matches a run of ${run} in many ways`;
    report(
      "slow-regex",
      node.span,
      message,
      `${found.fix}, or write it with \`@token(…)\`, whose loops give nothing back`,
    );
  }
};

function exponentialLoopIn(regex: RegexText): ExponentialLoop | undefined {
  if (regex.source.length > LONGEST_REGEX) return undefined;
  const loops: AST.Quantifier[] = [];
  let [count, depth, deepest] = [0, 0, 0];
  visitRegExpAST(patternOf(regex), {
    onQuantifierEnter(loop) {
      count++;
      deepest = Math.max(deepest, ++depth);
      if (loop.max === Infinity && "alternatives" in loop.element) loops.push(loop);
    },
    onQuantifierLeave: () => void depth--,
  });
  if (loops.length === 0 || count > MOST_QUANTIFIERS || deepest > DEEPEST_QUANTIFIER) return undefined;
  const nested = deepest > 1 ? nestedLoops(regex) : undefined;
  return nested ?? loops.map((loop) => overlappingAlternatives(loop, regex.flags)).find(Boolean);
}

function nestedLoops({ source, flags }: RegexText): ExponentialLoop | undefined {
  const { reports } = analyseBacktracking({ source, flags: `${flags}uy` }, { reportTypes: { Move: false } });
  for (const found of reports) {
    if (!found.exponential) continue;
    const loop = found.type === "Self" ? found.parentQuant : loopAround(found.startQuant);
    return { loop, text: found.character.pick, fix: "keep the inner repetitions from matching the same text" };
  }
  return undefined;
}

function loopAround(node: AST.Node): AST.Node {
  const { parent } = node;
  return parent?.type === "Quantifier" && parent.max === Infinity ? parent : parent ? loopAround(parent) : node;
}

/** As in `(\w|\d)+!` and `(a|aa)+b`, which scslre does not look for. */
function overlappingAlternatives(loop: AST.Quantifier, flags: string): ExponentialLoop | undefined {
  const alternatives = "alternatives" in loop.element ? loop.element.alternatives : [];
  const rest = textAfter(loop);
  if (alternatives.length < 2 || alternatives.length > MOST_ALTERNATIVES || !rest) return undefined;
  try {
    const runs = alternatives.map(({ raw }) => automatonOf(`${raw}(?:${loop.element.raw})*`, flags));
    // A final `$` is the commonest thing to fail on; an automaton cannot hold it, but a stray character stands for it.
    const whole = automatonOf(`${loop.raw}${rest.replace(/(?<!\\)\$$/, "\\u{10ffff}")}[^]*`, flags);
    for (const [index, first] of runs.entries()) {
      for (const second of runs.slice(index + 1)) {
        const word = sharedWord(first, second);
        if (!word || whole.test([...word, ...word, ...word])) continue;
        return { loop, text: String.fromCodePoint(...word), fix: "keep its alternatives from matching the same text" };
      }
    }
  } catch {
    // refa refuses assertions, back-references and automata that are too large, and then nothing is known.
  }
  return undefined;
}

/** What must match after `element`, up to the end of the regex or of the lookaround that it is in. */
function textAfter(element: AST.Element): string {
  const { parent } = element;
  if (parent.type === "Quantifier") return textAfter(parent);
  if (parent.type !== "Alternative") return "";
  const later = parent.elements.slice(parent.elements.indexOf(element) + 1).map(({ raw }) => raw);
  const owner = parent.parent;
  return later.join("") + (owner.type === "Group" || owner.type === "CapturingGroup" ? textAfter(owner) : "");
}

function automatonOf(source: string, flags: string): NFA {
  const parser = JS.Parser.fromLiteral({ source, flags: `${flags}u` });
  const { expression, maxCharacter } = parser.parse({
    assertions: "throw",
    backreferences: "throw",
    simplify: false,
    maxNodes: MOST_STATES,
  });
  return NFA.fromRegex(expression, { maxCharacter }, {}, new NFA.LimitedNodeFactory(MOST_STATES));
}

function sharedWord(first: NFA, second: NFA): number[] | undefined {
  for (const sets of getIntersectionWordSets(first, second, MOST_STATES)) {
    if (sets.length > 0) return Words.pickMostReadableWord(sets);
  }
  return undefined;
}
