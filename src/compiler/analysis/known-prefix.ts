import type { CharSet } from "refa";
import type { SourceFacts } from "./facts.js";
import { setOfCode } from "../model/char-bits.js";
import type { CharClass } from "../model/char-class.js";
import type { SourceExpression, SourceNode } from "../model/expression.js";
import { hasAlternatives, isWrapper, yieldsNothing } from "../model/kinds.js";
import { patternOf, setOfElement } from "../model/regex.js";
import { JS } from "../model/regex-libraries.cjs";

/** What is known of the input where an expression matches. */
export interface KnownPrefix {
  /** Each of the first characters is one of a set. */
  readonly sets: readonly CharSet[];
  /** Set for a keyword: none of these stands just before or just after `sets`. */
  readonly wordChars?: CharClass | undefined;
}

const LONGEST = 100;
const STEPS = 50;

const folded = new Map<number, CharSet>();

export function setsOfLiteral({ text, caseless }: SourceNode<"literal">): CharSet[] {
  return Array.from(text, (character) => {
    const code = character.codePointAt(0) ?? 0;
    if (!caseless) return setOfCode(code);
    const set = folded.get(code) ?? JS.createCharSet([code], { unicode: true, ignoreCase: true });
    folded.set(code, set);
    return set;
  });
}

/** How every match of `body` begins, with skipping off. */
export function knownPrefixOf(body: SourceExpression, facts: SourceFacts): KnownPrefix {
  const sets: CharSet[] = [];
  let keyword: KnownPrefix | undefined;
  let steps = STEPS;

  /** Each of these adds what it knows, and says whether that was the whole match. */
  function addRun(set: CharSet, { min, max }: { min: number; max: number }): boolean {
    for (let count = 0; count < Math.min(min, LONGEST); count++) sets.push(set);
    return min === max && min <= LONGEST;
  }

  function addRegex(regex: SourceNode<"regex">): boolean {
    const [only, ...others] = patternOf(regex).alternatives;
    if (!only || others.length > 0) return false;
    return only.elements.every((element) => {
      const set = setOfElement(element.type === "Quantifier" ? element.element : element, regex.flags);
      return !!set && addRun(set, element.type === "Quantifier" ? element : { min: 1, max: 1 });
    });
  }

  function add(node: SourceExpression): boolean {
    if (--steps < 0) return false;
    if (isWrapper(node)) return add(node.body);
    if (hasAlternatives(node) || yieldsNothing(node)) return false;
    switch (node.kind) {
      case "literal": {
        const own = setsOfLiteral(node);
        if (node.wordChars && sets.length === 0) keyword = { sets: own, wordChars: node.wordChars };
        for (const set of own) sets.push(set);
        return true;
      }
      case "chars":
        return addRun(node.class.set, node);
      case "regex":
        return addRegex(node);
      case "sequence":
        return node.elements.every(add);
      case "call":
        return add(facts.rule(node.rule).body);
      case "repeat":
        if (node.min > 0) add(node.body);
        return false;
      case "invalid":
      case "same":
      case "optional":
      case "anyOrder":
      case "list":
      case "indented":
      case "skipTo":
      case "infix":
      case "recover":
        return false;
    }
  }

  add(body);
  return keyword ?? { sets };
}
