import type { ParserState } from "../core/state.js";

/**
 * An operator of `@infix` that waits for its right operand. The chain of them stands in for the call stack. Its links
 * are used again all through one parse, so an expression allocates nothing but its result.
 */
export interface PendingOperator {
  family: number;
  /** It is applied before any following operator whose level is at least this. */
  level: number;
  /** What its own match yielded. */
  own: unknown;
  /** Undefined for a prefix operator. */
  left: unknown;
  /** Where its result begins, if that is wanted. */
  start: number;
  /** Where to go back to if no operand follows. */
  at: number;
  readonly below: PendingOperator;
  above: PendingOperator | undefined;
}

function operatorLink(below: PendingOperator | undefined): PendingOperator {
  return {
    family: 0,
    level: 0,
    own: undefined,
    left: undefined,
    start: 0,
    at: 0,
    below,
    above: undefined,
  } as PendingOperator;
}

/** The link above which an expression that begins now may put its operators. None above `state.operator` is in use. */
export function operatorBase(state: ParserState): PendingOperator {
  return (state.operator ??= operatorLink(undefined)) as PendingOperator;
}

export function pushOperator(
  state: ParserState,
  below: PendingOperator,
  family: number,
  level: number,
  own: unknown,
  left: unknown,
  start: number,
  at: number,
): PendingOperator {
  const top = (below.above ??= operatorLink(below));
  top.family = family;
  top.level = level;
  top.own = own;
  top.left = left;
  top.start = start;
  top.at = at;
  return (state.operator = top);
}
