import type { SourceFacts } from "../analysis/facts.js";
import { LINE_BREAKS, ASCII, codesOf, isWithin, NO_CHARS, setOfCode, type CharBits } from "../model/char-bits.js";
import type { SourceExpression } from "../model/expression.js";
import type { SourceRule } from "../model/grammar.js";
import type { Check } from "./check.js";
import { quote } from "./expressions.js";
import { matchOnKnownPrefix } from "../analysis/match-on-known-prefix.js";
import { knownPrefixOf, type KnownPrefix } from "../analysis/known-prefix.js";
import { reachedWithSkipping } from "./skipping.js";

const LINE_FEED = 1n << 10n;
const BLANKS = (1n << 9n) | (1n << 32n);

/**
 * Reports a token only if skipping is sure to consume it, whatever follows it. So the opening of a block comment is not
 * reported: it is not skipped when the comment is never closed, and a grammar may look for it to say so.
 */
export const reportSkippedTokens: Check = ({ facts }, report) => {
  const charsBySkip = new Map<SourceRule, CharBits>();
  for (const node of reachedWithSkipping(facts)) {
    if (node.kind !== "lexeme" || node.skip === undefined) continue;
    const skip = facts.rule(node.skip);
    const skipped = charsBySkip.get(skip) ?? alwaysSkippedChars(skip, facts);
    charsBySkip.set(skip, skipped);
    if (node.body.kind === "anchor") {
      if (node.body.at !== "lineEnd" || !(skipped & LINE_FEED)) continue;
      const message = "`@lineEnd` never sees a line break, as skipping takes them all first";
      report("skipped-token", node.span, message, fixFor(LINE_BREAKS));
    } else if (isAlwaysSkipped(node.body, skip, skipped, facts)) {
      const message = `${quote(node.span)} can never match, as skipping takes that text first`;
      report("skipped-token", node.span, message, fixFor(facts.first(node.body).chars));
    }
  }
};

function consumes(skip: SourceRule, prefix: KnownPrefix, facts: SourceFacts): boolean {
  return (matchOnKnownPrefix(skip.body, prefix, facts)?.end ?? 0) > 0;
}

/** The ASCII characters at which `skip` never stops. */
function alwaysSkippedChars(skip: SourceRule, facts: SourceFacts): CharBits {
  return codesOf(facts.first(skip.body).chars & ASCII)
    .filter((code) => consumes(skip, { sets: [setOfCode(code)] }, facts))
    .reduce((bits, code) => bits | (1n << BigInt(code)), NO_CHARS);
}

function isAlwaysSkipped(token: SourceExpression, skip: SourceRule, skipped: CharBits, facts: SourceFacts): boolean {
  const { chars, matchesEmpty } = facts.first(token);
  if (matchesEmpty || (chars & facts.first(skip.body).chars) === NO_CHARS) return false;
  return isWithin(chars, skipped) || consumes(skip, knownPrefixOf(token, facts), facts);
}

function fixFor(first: CharBits): string {
  if (isWithin(first, LINE_BREAKS)) {
    return "leave line breaks out of what is skipped, as in `%skip [ \\t];`, or put `@skip([ \\t])` before this rule";
  }
  if (isWithin(first, BLANKS | LINE_BREAKS)) {
    return "remove it, or turn skipping off with `@token(…)` around the sequence or `@skip(none)` before this rule";
  }
  return "keep it out of what is skipped with a lookahead (`!`) in the comment, or give this rule its own `@skip(…)`";
}
