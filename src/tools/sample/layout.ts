import type { SourceFacts } from "../../compiler/analysis/facts.js";
import type { SourceExpression, RuleId } from "../../compiler/model/expression.js";
import { matcherOf } from "../regex/regex.js";

/** How much is put between tokens: only what keeps them apart, a space, or anything that the grammar skips. */
export type Spacing = "tight" | "spaced" | "loose";

const WORD = /[\p{ID_Continue}$]/u;
const STANDS_ALONE = /[()[\]{},;\s]/;

/** Whether a token might run into the text before it. */
export function mightMerge(before: string, token: string): boolean {
  const [last = " ", first = " "] = [[...before.slice(-2)].at(-1), [...token.slice(0, 2)][0]];
  if (STANDS_ALONE.test(last) || STANDS_ALONE.test(first)) return false;
  return WORD.test(last) === WORD.test(first) || /\d\.|\.\d|\w['"]/.test(last + first);
}

export function lastLine(text: string): string {
  return text.slice(Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1);
}

/** Quick checks of an unfinished sample, for the expressions that can be written as a regex. */
export class Matchers {
  readonly #facts: SourceFacts;
  readonly #inTokens = new Map<SourceExpression, RegExp | undefined>();
  readonly #outside = new Map<SourceExpression, RegExp | undefined>();

  constructor(facts: SourceFacts) {
    this.#facts = facts;
  }

  /** Where a match of `node` at `at` ends: -1 if there is none, undefined if that cannot be told. */
  end(node: SourceExpression, inToken: boolean, text: string, at = 0): number | undefined {
    const known = inToken ? this.#inTokens : this.#outside;
    if (!known.has(node)) known.set(node, matcherOf(this.#facts, node, inToken));
    const regex = known.get(node);
    if (!regex) return undefined;
    regex.lastIndex = at;
    return regex.test(text) ? regex.lastIndex : -1;
  }

  /** Whether `skip` passes over `gap` and stops at `token`, as far as can be told. */
  skips(skip: RuleId, gap: string, token: string): boolean {
    const { body } = this.#facts.rule(skip);
    const end = this.end(body, true, gap + token);
    if (end !== undefined) return end === gap.length;
    // There is no regex, as with nested comments. If line breaks are skipped, only one is sure to end a line comment.
    const { chars } = this.#facts.first(body);
    const begins = (code: number): boolean => ((chars >> BigInt(code)) & 1n) === 1n;
    return gap === " " ? begins(32) : gap.endsWith("\n") === begins(10);
  }
}
