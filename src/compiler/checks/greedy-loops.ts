import type { SourceFacts } from "../analysis/facts.js";
import { INDENTS, READS_CONTEXT, RECOVERS } from "../analysis/traits.js";
import { bitsOfSet, NO_CHARS } from "../model/char-bits.js";
import type { Skip, SourceExpression, SourceNode } from "../model/expression.js";
import { hasAlternatives, isTransparent } from "../model/kinds.js";
import { regexAsExpression } from "../model/regex-expression.js";
import { sequenceOf, unwrap } from "../model/walk.js";
import { knownPrefixOf } from "../analysis/known-prefix.js";
import { matchOnKnownPrefix } from "../analysis/match-on-known-prefix.js";

/** A repetition without an upper bound. Where it ends, another round has failed. */
export interface Loop {
  readonly node: SourceNode<"repeat" | "chars">;
  /** Nothing is skipped inside it. */
  readonly inToken: boolean;
  /** Set if it ends a token that may be empty: what was skipped before that token may still lie ahead. */
  readonly pendingSkip?: Skip;
}

const STEPS = 200;

/**
 * The repetition at the end of `element` that would have taken another round wherever `following` can match, so that
 * the two never match in a row. Undefined if in doubt.
 */
export function findGreedyLoop(
  element: SourceExpression,
  following: readonly SourceExpression[],
  inToken: boolean,
  facts: SourceFacts,
): Loop | undefined {
  let steps = STEPS;
  const bodyOf = ({ rule }: SourceNode<"call">): SourceExpression | undefined =>
    facts.leftCycle(rule) ? undefined : facts.rule(rule).body;

  function atEndOf(node: SourceExpression | undefined, where: Omit<Loop, "node">): Loop | undefined {
    if (!node || --steps < 0) return undefined;
    if (isTransparent(node) || node.kind === "commit") return atEndOf(node.body, where);
    if (node.kind === "call") return atEndOf(bodyOf(node), where);
    if (node.kind === "regex") return atEndOf(regexAsExpression(node), where);
    if (node.kind === "sequence") return atEndOf(node.elements.at(-1), where);
    if (node.kind === "lexeme") {
      const pendingSkip = facts.nullable(node) ? node.skip : undefined;
      return atEndOf(node.body, where.inToken ? where : { inToken: true, pendingSkip });
    }
    if (hasAlternatives(node)) {
      const loops = node.alternatives.map((each) => atEndOf(each, where));
      return loops.includes(undefined) ? undefined : loops[0];
    }
    if (node.kind === "list") return node.trailing ? undefined : atEndOf(node.body, where);
    if (node.kind !== "repeat" && node.kind !== "chars") return undefined;
    if (node.kind === "repeat" && node.count !== undefined) return undefined;
    const loop = { node, ...where };
    if (node.max === Infinity && blocksSequence(loop, following, inToken)) return loop;
    return node.kind === "repeat" && node.min > 0 ? atEndOf(node.body, where) : undefined;
  }

  /** Whether `elements` must fail where `loop` has ended. `unskipped`: they are inside a token. */
  function blocksSequence(loop: Loop, elements: readonly SourceExpression[], unskipped: boolean): boolean {
    const [first] = elements;
    if (first && unskipped && loop.inToken && takesRound(loop, sequenceOf(elements, first.span))) return true;
    for (const each of elements) {
      if (blocks(loop, each, unskipped)) return true;
      const node = unwrap(each);
      const isOptional = node.kind === "optional" || (node.kind === "repeat" && node.min === 0);
      const staysHere = node.kind === "lookahead" || (isOptional && blocks(loop, node.body, unskipped));
      if (!staysHere) return false;
    }
    return false;
  }

  function blocks(loop: Loop, node: SourceExpression | undefined, unskipped: boolean): boolean {
    if (!node || --steps < 0) return false;
    if (isTransparent(node) || node.kind === "commit") return blocks(loop, node.body, unskipped);
    if (hasAlternatives(node)) return node.alternatives.every((each) => blocks(loop, each, unskipped));
    if (node.kind === "sequence") return blocksSequence(loop, node.elements, unskipped);
    if (node.kind === "repeat") return node.min > 0 && blocks(loop, node.body, unskipped);
    if (node.kind === "list") return blocks(loop, node.body, unskipped);
    if (node.kind === "lookahead") return !node.negative && blocks(loop, node.body, unskipped);
    if (node.kind === "call") {
      return (unskipped === loop.inToken && repeatsRule(loop, node)) || blocks(loop, bodyOf(node), unskipped);
    }
    if (node.kind !== "lexeme") return unskipped && loop.inToken && takesRound(loop, node);
    if (!loop.inToken) return loop.node.kind === "repeat" && takesToken(loop.node.body, node);
    if (unskipped) return blocks(loop, node.body, true);
    const skipsAlike = loop.pendingSkip === undefined || loop.pendingSkip === node.skip;
    return skipsAlike && leavesNothingToSkip(loop, node.skip) && blocks(loop, node.body, true);
  }

  function repeatsRule({ node }: Loop, call: SourceNode<"call">): boolean {
    const round = node.kind === "repeat" ? unwrap(node.body) : undefined;
    const isSteady = !(facts.traits(call) & (READS_CONTEXT | INDENTS | RECOVERS)) && !facts.leftCycle(call.rule);
    return round?.kind === "call" && round.rule === call.rule && isSteady && !facts.nullable(call);
  }

  function leavesNothingToSkip({ node }: Loop, skip: Skip): boolean {
    if (skip === undefined) return true;
    const { chars } = facts.first(facts.rule(skip).body);
    return node.kind === "chars" && (chars & bitsOfSet(node.class.set.negate())) === NO_CHARS;
  }

  /** With nothing skipped: whether a round consumes something wherever `next` matches. */
  function takesRound({ node }: Loop, next: SourceExpression): boolean {
    return consumes(node.kind === "chars" ? { ...node, min: 1, max: 1 } : node.body, next);
  }

  function consumes(body: SourceExpression, next: SourceExpression): boolean {
    return (matchOnKnownPrefix(body, knownPrefixOf(next, facts), facts)?.end ?? 0) > 0;
  }

  /** With skipping: whether `round` consumes something wherever `token` matches. Only its first token can be judged. */
  function takesToken(round: SourceExpression | undefined, token: SourceNode<"lexeme">): boolean {
    if (!round || --steps < 0) return false;
    if (isTransparent(round)) return takesToken(round.body, token);
    if (round.kind === "call") return takesToken(bodyOf(round), token);
    if (round.kind === "lexeme") return round.skip === token.skip && consumes(round.body, token.body);
    if (round.kind === "repeat") return round.min === 1 && takesToken(round.body, token);
    if (hasAlternatives(round))
      return !facts.nullable(round) && round.alternatives.some((each) => takesToken(each, token));
    if (round.kind !== "sequence") return false;
    const [first, ...rest] = round.elements;
    return rest.every((each) => facts.alwaysMatches(each)) && takesToken(first, token);
  }

  return atEndOf(element, { inToken });
}
